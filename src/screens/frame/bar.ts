import { type Span, styled } from "./text.ts";

/** A share from 0 to 1 as a bar of at most `width` cells. Any share above 0 gets at least one cell. */
export const bar = (share: number, width: number): Span =>
  styled("accent", "█".repeat(share > 0 ? Math.max(1, Math.round(share * width)) : 0));
