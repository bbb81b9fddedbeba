import { defineConfig } from "vitest/config";

// The bounds only keep a broken test from hanging.
export default defineConfig({
  test: {
    testTimeout: 600_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 60_000 } },
    fileParallelism: false,
  },
});
