import { Abandoned, InputError } from "../engine/errors.ts";
import { explainFailure } from "../workflow/project/failure.ts";
import type { Step } from "../workflow/project/project.ts";
import { type Done, type Recipe, summaryOf } from "../workflow/project/recipe.ts";
import type { ProjectHost } from "../workflow/threads/project-host.ts";
import type { Remote } from "./calls/registry.ts";
import { type Span, type Style, styled } from "./frame/text.ts";
import { Jumped, type Screen, type Size } from "./screen.ts";

export interface Places {
  /** Where typed paths and `projects/` start from. */
  cwd: string;
  /** The user's state folder. */
  state: string;
}

interface Shown {
  screen: Screen;
  close(): void;
  abandon(): void;
}

/** What commands and screens work with: the open project, the stack of screens and the messages. */
export class Ui {
  host?: ProjectHost;
  /** The output pane. */
  messages: Span[] = [];
  /** How many of the messages were there when the latest command began. */
  earlierMessages = 0;
  /** In the status line until the next key. */
  flash?: Span;
  /** In the status line while the project works. */
  activity?: string;
  /** The screens above the menus. */
  readonly stack: Shown[] = [];
  /**
   * Calls that the user waits for. They are shown, can be cancelled, and keep other commands from starting.
   */
  readonly remote = this.proxy(true);
  /** Calls that the user need not wait for, as for a preview. */
  readonly background = this.proxy(false);
  /** When each unanswered call was made. */
  readonly pending = new Set<{ since: number; awaited: boolean }>();
  /** Sends the whole frame again. */
  repaint = (): void => undefined;
  version = 0;
  ended = false;
  exit = (): void => undefined;
  readonly untilExit = new Promise<void>((resolve) => {
    this.exit = () => {
      this.ended = true;
      resolve();
    };
  });
  private readonly listeners = new Set<() => void>();
  private drawing = false;

  constructor(
    readonly places: Places,
    public size: Size,
  ) {}

  get project(): ProjectHost {
    if (!this.host) throw new InputError("No project is open. Start with Project › New Project.");
    return this.host;
  }

  get recipe(): Recipe {
    return this.project.recipe;
  }

  get busy(): boolean {
    return [...this.pending].some(({ awaited }) => awaited);
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  /** Draws once, however often it is asked for in one turn of the event loop. */
  redraw(): void {
    if (this.drawing) return;
    this.drawing = true;
    setImmediate(() => {
      this.drawing = false;
      this.version++;
      for (const listener of this.listeners) listener();
    });
  }

  /**
   * Fills the body with a screen until it calls `close`. Esc closes it with nothing, unless it binds that
   * key.
   */
  show<T = void>(make: (close: (value?: T) => void) => Screen): Promise<T | undefined> {
    return new Promise((resolve, reject) => {
      const remove = (): void => {
        if (this.stack.includes(shown)) this.stack.splice(this.stack.indexOf(shown), 1);
        this.redraw();
      };
      const close = (value?: T): void => (remove(), resolve(value));
      const shown = { screen: make(close), close, abandon: () => (remove(), reject(new Jumped())) };
      this.stack.push(shown);
      this.redraw();
    });
  }

  say(text: string, style?: Style): void {
    this.messages.push(styled(style, text));
    this.redraw();
  }

  /** Writes a title with its lines in the output pane. */
  report(title: string, lines: readonly string[]): void {
    this.say(title, "bold");
    for (const line of lines) this.say(`  ${line}`);
  }

  /** Tells the user of a failure. The status line has it too, as another screen may hide the output pane. */
  complain(error: unknown): void {
    if (error instanceof Abandoned) return;
    const text = `Error: ${explainFailure(error)}`;
    this.say(text, "error");
    this.flash = styled("error", text);
  }

  /** Runs an action whose end nobody waits for. */
  attempt(action: () => unknown): void {
    (async () => action())()
      .catch((error: unknown) => this.complain(error))
      .finally(() => this.redraw());
  }

  /** Does a step, and reports it in the output pane. */
  async apply<Params, Outcome>(step: Step<Params, Outcome>, params: Params): Promise<Done<Params, Outcome>> {
    this.activity = `${step.title}...`;
    const outcome = (await this.remote.apply(step.name, params)) as Outcome;
    const done = { step, params: this.recipe.find(step)?.params ?? params, outcome };
    const { title, lines } = summaryOf(done);
    this.report(title, lines);
    return done;
  }

  private proxy(awaited: boolean): Remote {
    const call = async (name: keyof Remote, args: unknown[]): Promise<unknown> => {
      const entry = { since: performance.now(), awaited };
      // Show nothing for a call that ends within half a second. After that, redraw regularly to show the
      // elapsed time, since not every stage reports its progress.
      const timer = setInterval(() => ((this.activity ??= "Working..."), this.redraw()), 500);
      this.pending.add(entry);
      try {
        return await this.project.call(name, args);
      } finally {
        clearInterval(timer);
        this.pending.delete(entry);
        if (this.pending.size === 0) this.activity = undefined;
        if (awaited) this.flash = undefined;
        this.redraw();
      }
    };
    return new Proxy({} as Remote, {
      get:
        (_, name: keyof Remote) =>
        (...args: unknown[]) =>
          call(name, args),
    });
  }
}
