// VS Code starts only a program that lies in the extension.
const { spawn } = require("node:child_process");

spawn("isaforge", ["debug", "--dap"], { stdio: "inherit", shell: process.platform === "win32" })
  .on("error", ({ message }) => console.error(`cannot start isaforge: ${message}`))
  .on("close", (status) => process.exit(status ?? 1));
