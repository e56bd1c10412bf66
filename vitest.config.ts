import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** What `npm test` leaves to `npm run test:slow`: faults, installing, servers, and the long runs of the whole product. */
const SLOW = [
  "test/product/{faults,install,automatic,entities}/*.test.ts",
  "test/product/batch/{fuzz,methods,parameters,pitfalls,repeatable}.test.ts",
  "test/store/{durability,git,lock}.test.ts",
  "test/io/database/{reading,servers}.test.ts",
  "test/screens/{automatic,clusters,linkage-menus,pairing,review,teaching,terminal}.test.ts",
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
