import { InputError } from "../../engine/errors.ts";
import type { Grading } from "../../engine/graded/columns/gradings.ts";
import { readList } from "../prepare/lists.ts";
import type { GradedParams } from "./params.ts";

/** The user's list: each row is a name with its nicknames. They are kept in project.json, so the file is not needed again. */
export async function readNicknames(path: string): Promise<string[]> {
  const rows = await readList(path);
  const groups = rows.map(({ cells }) =>
    cells
      .flatMap((cell) => cell.split(/[,;]/))
      .map((name) => name.trim())
      .filter(Boolean),
  );
  const named = groups.filter((names) => names.length > 1);
  if (named.length > 0) return named.map((names) => names.join(","));
  throw new InputError(
    `${path} has no nicknames. Each row needs a name and then its nicknames, with commas between them.`,
  );
}

/** The gradings of a model, with its nicknames. */
export const gradingsOf = ({ gradings, nicknames }: GradedParams): Grading[] =>
  gradings.map((grading) => (nicknames ? { ...grading, nicknames } : grading));
