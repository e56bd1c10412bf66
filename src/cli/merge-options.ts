import { type Command, Option } from "commander";
import { MERGE_CHOICES, type MergeChoice } from "../engine/entities/merge.ts";
import type { MergeRule } from "../workflow/entities/merge-rule.ts";

export interface MergeOptions {
  merge?: MergeChoice;
  prefer?: string;
  newest?: string;
}

export const withMergeOptions = (command: Command): Command =>
  command
    .addOption(
      new Option("--merge <value>", "which value the table merged takes (default: commonest)").choices(
        MERGE_CHOICES,
      ),
    )
    .option("--prefer <letter>", "in merged, take values from this file first: A, B, ...")
    .option("--newest <column>", "in merged, take values from the newest record by this column");

/** Undefined if none of the options is given. */
export const mergeRuleOf = ({ merge, prefer, newest }: MergeOptions): MergeRule | undefined =>
  (merge ?? prefer ?? newest) === undefined ? undefined : { choose: merge, prefer, newest };
