import { ONE_TO_ONE } from "../../engine/assign/registry.ts";
import { oneToOne } from "../../workflow/result/one-to-one.ts";
import type { Command } from "../command.ts";

export const ONE_TO_ONE_COMMANDS = ONE_TO_ONE.map(({ name, about }): Command => ({
  menu: "Linkage 1:1",
  title: `${name === "Optimal" ? "Optimized" : name} Solution`,
  about,
  needs: oneToOne.needs,
  done: (recipe) => recipe.find(oneToOne)?.params.method === name,
  run: (ui) => ui.apply(oneToOne, { method: name }),
}));
