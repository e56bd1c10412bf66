import type { ReactElement } from "react";
import { Abandoned } from "../engine/errors.ts";
import type { Line } from "./frame/text.ts";

export interface Size {
  width: number;
  height: number;
}

/** One record gives a key its action, its hint in the footer and its line under `?`. */
export interface Binding {
  /** Characters, or the names of terminal/keys.ts. */
  keys: readonly string[];
  /** How the keys are written for the user, such as "↑↓". */
  label: string;
  help: string;
  /** Listed under `?`, but not in the footer. */
  minor?: boolean;
  /** A failure goes to the status line and the output pane. */
  run(key: string): unknown;
}

/**
 * What fills the body of the frame. A screen keeps its state outside React, so that when several keys arrive
 * at once, each sees the effect of the one before. It is redrawn after every key and every reply from the
 * project's thread.
 */
export interface Screen {
  title: string;
  bindings(): Binding[];
  /** Offered each typed character before the bindings. True if it took it. */
  type?(character: string): boolean;
  /** True while `type` takes every character, which turns off the frame's own character keys, such as `?`. */
  typing?(): boolean;
  /** Lines are made printable and cut to size. An element must see to that itself, as `Lines` does. */
  view(size: Size): Line[] | ReactElement;
}

/** Ends every command that has a screen open, as the user has gone to a menu. */
export class Jumped extends Abandoned {}
