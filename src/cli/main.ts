import { Command } from "commander";

export async function main(args: readonly string[]): Promise<void> {
  await new Command("isaforge").parseAsync(args, { from: "user" });
}
