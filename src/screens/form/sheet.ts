import { at, InputError } from "../../engine/errors.ts";
import type { Ui } from "../ui.ts";
import type { Control, Entries, Field, Fields } from "./field.ts";

export interface Slot {
  key: string;
  field: Field<unknown>;
  control: Control<unknown>;
}

/** What was last entered in each form, for as long as its project is open. */
const remembered = new WeakMap<object, Map<string, unknown>>();

/** The fields of one form, with what has been entered in them. */
export class Sheet {
  private readonly slots: Slot[];
  private readonly memory: Map<string, unknown>;

  constructor(
    ui: Ui,
    private readonly title: string,
    fields: Fields,
  ) {
    const owner = ui.host ?? ui;
    this.memory = remembered.get(owner) ?? new Map();
    remembered.set(owner, this.memory);
    this.slots = Object.entries(fields).map(([key, field], i) => {
      // A field sees only those above it, so that none can depend on itself.
      const context = { places: ui.places, entries: () => this.entries(i) };
      const entry = this.memory.get(this.memoryKey(key, field)) ?? field.initial;
      return { key, field, control: field.open(entry, context) };
    });
  }

  entries(count = Infinity): Entries {
    const view = {};
    for (const { key, control } of this.slots.slice(0, count))
      Object.defineProperty(view, key, { enumerable: true, get: () => control.entry() });
    return view;
  }

  get visible(): Slot[] {
    const entries = this.entries();
    return this.slots.filter(({ field }) => field.when?.(entries) ?? true);
  }

  get lacking(): Slot[] {
    return this.visible.filter(({ field, control }) => !field.optional && control.empty());
  }

  /**
   * The parsed values. An invalid entry throws if its field is visible, and gives undefined if it is hidden.
   */
  values(): Entries {
    const { visible } = this;
    const valueOf = (slot: Slot): unknown => {
      try {
        return at(slot.field.label.trim(), () => slot.control.value());
      } catch (error) {
        if (visible.includes(slot) || !(error instanceof InputError)) throw error;
      }
    };
    return Object.fromEntries(this.slots.map((slot) => [slot.key, valueOf(slot)]));
  }

  remember(): void {
    for (const { key, field, control } of this.slots)
      if (field.initial !== undefined) this.memory.set(this.memoryKey(key, field), control.entry());
  }

  /**
   * The key under which an entry is remembered. It includes the field's initial value, so that if the
   * project's setting has changed since, the form shows the new setting and not what was typed before.
   */
  private memoryKey(key: string, { initial }: Field<unknown>): string {
    return JSON.stringify([this.title, key, initial]);
  }
}
