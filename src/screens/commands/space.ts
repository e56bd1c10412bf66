import { crossProduct } from "../../engine/space/cross-product.ts";
import { external } from "../../engine/space/external.ts";
import { formatPasses, parsePasses } from "../../engine/space/pass-text.ts";
import { type OfferedMethod, SPACE_METHODS } from "../../engine/space/registry.ts";
import { DEFAULT_SIMHASH } from "../../engine/space/simhash.ts";
import { formatCount } from "../../engine/words.ts";
import { checkSpace, describeSpace, SIMHASH_CHOICES, type SpaceParams } from "../../workflow/space/params.ts";
import { searchSpace } from "../../workflow/space/search-space.ts";
import { describeSize, HUGE_SPACE, spaceParamsOf, type SpacePreview } from "../../workflow/space/space.ts";
import type { Command } from "../command.ts";
import { choice, multiChoice } from "../form/choice-fields.ts";
import type { FieldOptions, ValuesOf } from "../form/field.ts";
import { form } from "../form/form.ts";
import { dropWarning, typedPath } from "../form/step-form.ts";
import { number, path, text } from "../form/text-fields.ts";
import { columns, type Line, paragraph } from "../frame/text.ts";
import type { Ui } from "../ui.ts";
import { confirm } from "../widgets/confirm.tsx";

const HUGE =
  "This search space is huge: comparing it may take many minutes or hours. A reduction with a finer key would save most of that.";

function sizeLines(ui: Ui, size: SpacePreview, width: number): Line[] {
  const [pairs, ...keyless] = describeSize(size, ui.recipe.deduplicate);
  const blocks = size.largest.map(({ name, pairs }) => [name, formatCount(pairs)]);
  return [
    ...paragraph(pairs, width, "bold"),
    ...keyless.flatMap((line) => paragraph(line, width)),
    ...(size.pairs > HUGE_SPACE ? paragraph(HUGE, width, "warning") : []),
    ...(size.pairs === 0 ? paragraph("Nothing can be linked in it.", width, "warning") : []),
    ...(blocks.length > 0 ? columns([["Largest blocks", "Pairs"], ...blocks], 40) : []),
  ];
}

async function create(ui: Ui, params: SpaceParams, size: SpacePreview): Promise<void> {
  const warning = dropWarning(ui.recipe, searchSpace);
  await confirm(ui, {
    title: "Create this search space?",
    lines: (width) => [
      ...paragraph(describeSpace(params), width),
      "",
      ...sizeLines(ui, size, width),
      ...(warning ? ["", ...paragraph(warning, width, "warning")] : []),
    ],
    yes: "create it",
    harmless: size.pairs > 0 && size.pairs <= HUGE_SPACE,
  });
  await ui.apply(searchSpace, params);
}

async function ask(ui: Ui, title: string, { name, uses }: OfferedMethod): Promise<unknown> {
  const { variables } = ui.recipe;
  const last = spaceParamsOf(ui.recipe);
  const { gramSize, threshold, rotations, weights } = last.simHash ?? DEFAULT_SIMHASH;
  const used = (setting: OfferedMethod["uses"][number], hint: string): FieldOptions => ({
    when: () => uses.includes(setting),
    hint,
  });
  const hashing = uses.includes("simHash");
  const fields = {
    blockKey: multiChoice(
      "Blocking key",
      variables,
      last.blockKey,
      used("blockKey", "Only records that are equal on all of these are compared."),
    ),
    sortKey: multiChoice(
      hashing ? "Hashing key" : "Sorting key",
      variables,
      last.sortKey,
      used("sortKey", "They are joined in the order in which you mark them."),
    ),
    window: number("Window size", last.window ?? 20, {
      least: 2,
      whole: true,
      ...used("window", "How many consecutive records, in sorted order, are compared with each other."),
    }),
    gramSize: choice<number>(
      "Gram size",
      SIMHASH_CHOICES.gramSize,
      gramSize,
      used("simHash", "The length of the pieces that the key is cut into."),
    ),
    threshold: choice<number>(
      "Hamming threshold",
      SIMHASH_CHOICES.threshold,
      threshold,
      used("simHash", "The most bits, of 128, in which two fingerprints may differ."),
    ),
    rotations: choice<number>(
      "Rotations",
      SIMHASH_CHOICES.rotations,
      rotations,
      used("simHash", "More find more pairs, and take longer."),
    ),
    weights: choice(
      "Weights",
      ["linear", "tf-idf"] as const,
      weights,
      used("simHash", "Under tf-idf, rare pieces count more."),
    ),
    passes: text(
      "Passes",
      formatPasses(last.passes ?? []),
      used("passes", `Like: X,Y; Prefix3[X],Z; Soundex[Y]. Variables: ${variables.join(", ")}`),
    ),
    pairs: path(
      "File of pairs",
      typedPath(ui, last.pairs),
      used("pairs", "On each row, a record number of A and one of B."),
    ),
  };
  const paramsOf = ({
    blockKey,
    sortKey,
    window,
    passes,
    pairs,
    ...simHash
  }: ValuesOf<typeof fields>): SpaceParams => {
    const parsed = uses.includes("passes") ? parsePasses(passes, variables) : undefined;
    return checkSpace({ method: name, blockKey, sortKey, window, simHash, passes: parsed, pairs }, variables);
  };
  const known = new Map<string, SpacePreview>();
  return form(ui, {
    title,
    fields,
    verb: "count the pairs",
    async preview(values) {
      // Hashing, or reading a file, is too much work to repeat at every key.
      const live = uses.every(
        (setting) => setting !== "simHash" && setting !== "pairs" && String(values[setting] || "") !== "",
      );
      if (!live) return undefined;
      const params = paramsOf(values);
      const size = await ui.background.previewSpace(params);
      known.set(JSON.stringify(params), size);
      // The field shows only the end of a long list of passes.
      const passes = params.passes ? formatPasses(params.passes) : "";
      return ({ width }) => [
        ...(passes.length > width / 2 ? paragraph(passes, width, "dim") : []),
        ...sizeLines(ui, size, width),
      ];
    },
    async submit(values) {
      const params = paramsOf(values);
      await create(ui, params, known.get(JSON.stringify(params)) ?? (await ui.remote.previewSpace(params)));
    },
  });
}

export const SPACE_COMMANDS = SPACE_METHODS.map((method): Command => {
  const title = method === external ? "Read from external file" : method.name;
  const whole = { method: method.name };
  return {
    menu: "Search Space Creation",
    group: method === crossProduct || method === external ? undefined : "Search Space Reduction",
    title,
    about: method.about,
    needs: searchSpace.needs,
    done: (recipe) => recipe.find(searchSpace)?.params.method === method.name,
    run: async (ui) =>
      method.uses.length > 0
        ? ask(ui, title, method)
        : create(ui, whole, await ui.remote.previewSpace(whole)),
  };
});
