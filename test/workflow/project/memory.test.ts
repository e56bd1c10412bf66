import { afterEach, expect, test, vi } from "vitest";
import { requireSampleMemory } from "../../../src/workflow/project/memory.ts";

afterEach(() => vi.unstubAllEnvs());

test("a larger sample is refused where it cannot fit, with its need", () => {
  vi.stubEnv("RELAIS_MEMORY_GB", "0.01");
  // Two million pairs of 130 + 7 × 13 bytes are 442 million bytes.
  expect(() => requireSampleMemory(2e6, 7)).toThrow(/larger sample.*needs about 0\.41 GB.*Split the files/);
  vi.stubEnv("RELAIS_MEMORY_GB", "1000");
  expect(() => requireSampleMemory(2e6, 7)).not.toThrow();
});
