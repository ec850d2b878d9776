import { defineConfig } from "vitest/config";

export default defineConfig({
  // The timeouts only catch hangs: speed is measured in benchmarks.
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: 300_000,
    hookTimeout: 300_000,
    maxWorkers: 2,
    maxConcurrency: 2,
  },
});
