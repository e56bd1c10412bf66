import { expect, test } from "vitest";
import { columnOf } from "../../../src/engine/columns/dataset.ts";
import {
  numberDictionaries,
  recogniseDictionaries,
} from "../../../src/workflow/threads/known-dictionaries.ts";

/** An input as a worker has it. */
function sent<Input>(input: Input) {
  const job = structuredClone({ input, numbers: numberDictionaries(input) });
  recogniseDictionaries(job.input, job.numbers);
  return job.input;
}

test("a worker knows a dictionary again, and tells it from another with the same values", () => {
  const [x, y] = [columnOf("x", ["ann", "bob"]), columnOf("y", ["ann", "bob"])];
  const first = sent([x, y]);
  expect(sent({ parts: [1, 2] })).toEqual({ parts: [1, 2] });
  const second = sent({ features: [{ values: y }], again: { dictionary: x.dictionary } });
  expect(second.features[0].values.dictionary).toBe(first[1].dictionary);
  expect(second.again.dictionary).toBe(first[0].dictionary);
  expect(first[0].dictionary).not.toBe(first[1].dictionary);
});

test("it lets go of the dictionaries that the last job did not have", () => {
  const [x, y] = [columnOf("x", ["ann"]), columnOf("y", ["bob"])];
  const first = sent(x);
  sent(y);
  expect(sent(x).dictionary).not.toBe(first.dictionary);
});
