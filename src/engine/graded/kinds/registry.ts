import { choose } from "../../choose.ts";
import { amount } from "./amount.ts";
import { category } from "./category.ts";
import { code } from "./code.ts";
import { date } from "./date.ts";
import type { Kind } from "./kind.ts";
import { name } from "./name.ts";
import { phone } from "./phone.ts";
import { text } from "./text.ts";

export const KINDS: readonly Kind[] = [name, text, date, code, phone, amount, category];

export const findKind = (given: string): Kind => choose("kind of column", given, KINDS);
