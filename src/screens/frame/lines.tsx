import { Text, type TextProps } from "ink";
import type { ReactElement } from "react";
import { clipLine, type Line, type Style } from "./text.ts";

const STYLES: Record<Style, TextProps> = {
  bold: { bold: true },
  dim: { dimColor: true },
  inverse: { inverse: true },
  accent: { color: "cyan" },
  good: { color: "green" },
  warning: { color: "yellow" },
  error: { color: "red", bold: true },
};

/** Draws lines of text, with control characters replaced and each line cut to the width. */
export function Lines({ lines, width }: { lines: readonly Line[]; width: number }): ReactElement {
  return (
    <>
      {lines.map((line, row) => {
        const spans = clipLine(line, width).filter(({ text }) => text !== "");
        return (
          <Text key={row} wrap="truncate">
            {spans.length === 0
              ? " "
              : spans.map(({ text, style }, i) => (
                  <Text key={i} {...(style && STYLES[style])}>
                    {text}
                  </Text>
                ))}
          </Text>
        );
      })}
    </>
  );
}
