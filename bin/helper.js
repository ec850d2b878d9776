// The entry point of the thread that helps to compile a large program.
require("./bundle.js").loadBundle().serveCompiler();
