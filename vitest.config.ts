import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** What `npm test` leaves to `npm run test:slow`: faults, installing, and the runs on whole data sets or in a browser. */
const SLOW = [
  "test/product/{faults,install,automatic,entities}/*.test.ts",
  "test/viewer/{page,report}.test.ts",
];

export default defineConfig({
  test: {
    setupFiles: ["test/support/setup.ts"],
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: availableParallelism(),
    projects: [
      { extends: true, test: { name: "quick", include: ["test/**/*.test.{ts,tsx}"], exclude: SLOW } },
      { extends: true, test: { name: "slow", include: SLOW } },
    ],
  },
});
