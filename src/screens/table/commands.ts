import { counted } from "../../engine/words.ts";
import { needsData } from "../../workflow/project/needs.ts";
import { listTables } from "../../workflow/save/tables.ts";
import type { Command } from "../command.ts";
import { Cursor } from "../widgets/cursor.ts";
import { pick } from "../widgets/pick.tsx";
import { showTable } from "./screen.ts";

export const tableDisplay: Command = {
  menu: "Utility",
  title: "Table Display",
  about: "Scroll through and search any table of the project",
  needs: needsData,
  async run(ui) {
    const cursor = new Cursor();
    for (;;) {
      const items = listTables(ui.recipe).map(({ name, rows }) => ({
        label: name,
        value: name,
        note: rows === undefined ? "made as it is read" : counted(rows, "row"),
      }));
      await showTable(ui, await pick(ui, { title: "Table Display", items, cursor }));
    }
  },
};
