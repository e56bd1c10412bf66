import SelectInput from "ink-select-input";
import type { ReactElement } from "react";
import { Lines } from "../frame/lines.tsx";
import { fit, styled } from "../frame/text.ts";

export interface Choice {
  label: string;
  note?: string;
  /** Shown dim. It can still be picked, so that the caller can say why not. */
  disabled?: boolean;
}

interface Props {
  choices: readonly Choice[];
  current: number;
  /** The width of the whole list; `labelWidth` is that of its column of labels. */
  width: number;
  labelWidth: number;
}

/**
 * A list with one choice marked. It only draws: keys are handled by the dispatcher, because Ink's own input
 * handling takes several characters that arrive together for one key.
 */
export function Choices({ choices, current, width, labelWidth }: Props): ReactElement {
  const Mark = ({ isSelected }: { isSelected?: boolean }): ReactElement => (
    <Lines width={1} lines={[isSelected ? "›" : " "]} />
  );
  const Row = ({
    isSelected,
    label,
    note = "",
    disabled,
  }: Choice & { isSelected?: boolean }): ReactElement => {
    const style = isSelected ? "inverse" : disabled ? "dim" : undefined;
    const line = [styled(style, fit(` ${label}`, labelWidth)), styled("dim", ` ${note}`)];
    return <Lines width={width - 1} lines={[line]} />;
  };
  return (
    <SelectInput
      key={`${current} of ${choices.length}`}
      items={choices.map((choice, value) => ({ ...choice, value }))}
      initialIndex={current}
      isFocused={false}
      indicatorComponent={Mark}
      itemComponent={Row}
    />
  );
}
