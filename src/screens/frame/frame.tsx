import { Box } from "ink";
import { basename } from "node:path";
import type { ReactElement } from "react";
import { counted, formatCount } from "../../engine/words.ts";
import type { Binding, Screen } from "../screen.ts";
import type { Ui } from "../ui.ts";
import { Lines } from "./lines.tsx";
import { fit, type Line, rule, styled, widthOf } from "./text.ts";

/** The number of lines around the body: header, title, status and key hints. */
const CHROME = 4;
const LEAST = { width: 60, height: 20 };

function header({ host, size }: Ui): Line {
  const { dsa, dsb } = host?.recipe.data.tables ?? {};
  const data = !dsa
    ? "no data yet"
    : dsb
      ? `A ${formatCount(dsa.rows)} × B ${formatCount(dsb.rows)} records`
      : `deduplicating ${counted(dsa.rows, "record")}`;
  const right = host ? `${data} ` : "";
  const left = ` relais │ ${host ? basename(host.path) : "no project is open"}`;
  return [styled("inverse", fit(left, size.width - widthOf(right)) + right)];
}

function status({ activity, flash, stack, pending }: Ui): Line {
  // Under the menus an error shows whole in the output pane.
  const note = flash && (flash.style !== "error" || stack.length > 0) ? flash : undefined;
  if (activity === undefined) return note ? [" ", note] : "";
  const seconds = Math.floor(
    Math.max(0, ...Array.from(pending, ({ since }) => performance.now() - since)) / 1000,
  );
  return [
    styled("accent", ` ${activity}  `),
    note ?? styled("dim", `${seconds > 1 ? `${seconds} s so far. ` : ""}Ctrl+C cancels`),
  ];
}

/** As many key hints as fit. The last one, `?`, lists all the keys and so is always kept. */
function hints(bindings: readonly Binding[], width: number): Line {
  const shown = bindings.filter(({ minor }) => !minor);
  const length = (): number => widthOf(shown.map(({ label, help }) => ` ${label} ${help}`).join(" "));
  while (shown.length > 1 && length() > width) shown.splice(-2, 1);
  return shown.flatMap(({ label, help }) => [styled("accent", ` ${label}`), ` ${help} `]);
}

export function Frame({
  ui,
  screen,
  bindings,
}: {
  ui: Ui;
  screen: Screen;
  bindings: Binding[];
}): ReactElement {
  const { width, height } = ui.size;
  if (width < LEAST.width || height < LEAST.height) {
    return <Lines width={width} lines={[`Enlarge the window to ${LEAST.width}×${LEAST.height}.`]} />;
  }
  const inner = { width: width - 2, height: height - CHROME };
  const body = screen.view(inner);
  return (
    <Box flexDirection="column" width={width}>
      <Lines width={width} lines={[header(ui), rule(screen.title, width)]} />
      <Box marginLeft={1} {...inner} overflowY="hidden" flexDirection="column">
        <Box flexDirection="column" flexShrink={0}>
          {Array.isArray(body) ? <Lines width={inner.width} lines={body.slice(0, inner.height)} /> : body}
        </Box>
      </Box>
      <Lines width={width} lines={[status(ui), hints(bindings, width)]} />
    </Box>
  );
}
