import { HEADER, WORK_TITLE } from "../../columns/headers.ts";
import { combineKeys, type Key, pairsOnKey } from "../../columns/key.ts";
import { GROUP_NAME, KIND, NAMES } from "../constants.ts";
import { isCategory } from "./features.ts";
import { isWordy } from "./kinds.ts";
import { type Column, shareOf } from "./role-column.ts";

// A record's own name is words that few others have. A name that many share is a group's: the author of books, the
// brand of goods. Taken for the record's own, it would make one entity of the whole group.

const canBeTitle = (column: Column): boolean =>
  isWordy(column.kind) && column.present > NAMES.filled && !isCategory(column);

/** Whether it mostly holds numbers, as an address does, or initials, as a list of authors does. */
const isUnlikeTitle = ({ sample }: Column): boolean =>
  shareOf(sample, (value) => /\b\d+\b|(\b\w\b.*){2}\w\w/.test(value)) > KIND.mostly;

/** Higher for the likelier title, and 0 for a column that cannot be one. Without a header, it is the first that fits. */
export function titleLikeness(column: Column, columns: readonly Column[]): number {
  if (!canBeTitle(column)) return 0;
  const place = columns.indexOf(column);
  if (column.hints(HEADER.title)) return 1 + 1 / (1 + place);
  return 1 / (2 + place + (isUnlikeTitle(column) ? columns.length : 0));
}

/** Whether the records that share the text are duplicates, going by the name. A note or a list of authors has none. */
function hasDuplicates({ values: text }: Column, { values: name }: Column): boolean {
  const pairsOn = (key: Key): number => pairsOnKey(key, text.a === text.b);
  return pairsOn(combineKeys([text, name])) > GROUP_NAME.fewestPairs + KIND.mostly * pairsOn(text);
}

/**
 * Whether a column names groups of records, each of which has a text of its own. The gifts of a donor look the same, with
 * a note on each, so the text's header, place or duplicates must speak for it.
 */
export function namesGroups(name: Column, columns: readonly Column[], records: number): boolean {
  if (!isWordy(name.kind) || name.equal < GROUP_NAME.namesakes || name.hints(HEADER.person)) return false;
  const rarerBy = (factor: number): Column[] =>
    columns.filter((text) => canBeTitle(text) && name.equal > factor * text.equal);
  const isShared = ({ equal }: Column): boolean => equal * records >= GROUP_NAME.shared;
  // A name that few share may be a person's own beside a firm's, but not beside the title of a work.
  const isHeaded = ({ kind, hints }: Column): boolean =>
    kind === "text" && hints(isShared(name) ? HEADER.title : WORK_TITLE) && !hints(HEADER.surname);
  if (rarerBy(GROUP_NAME.commoner).some(isHeaded)) return true;
  const isOwn = (text: Column): boolean => !isUnlikeTitle(text) && !text.hints(HEADER.group);
  if (name.hints(HEADER.group) && rarerBy(GROUP_NAME.commoner).some(isOwn)) return true;
  if (!isShared(name) || name.hints(HEADER.title) || name.hints(HEADER.surname)) return false;
  const comesFirst = (text: Column): boolean =>
    columns.indexOf(text) < columns.indexOf(name) && !isShared(text) && !isUnlikeTitle(text);
  const texts = rarerBy(GROUP_NAME.farCommoner);
  return texts.some(comesFirst) || texts.some((text) => hasDuplicates(text, name));
}
