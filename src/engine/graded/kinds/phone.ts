import { code } from "./code.ts";
import type { Kind } from "./kind.ts";

export const phone: Kind = {
  ...code,
  name: "phone",
  about: "A phone number, with or without its country's prefix",
  form: "phone",
};
