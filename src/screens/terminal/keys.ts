const ESCAPE = "\x1b";

// prettier-ignore
const SEQUENCES: Record<string, string> = {
  A: "up", B: "down", C: "right", D: "left", H: "home", F: "end", Z: "shift-tab",
  "1~": "home", "7~": "home", "4~": "end", "8~": "end", "3~": "delete", "5~": "pageup", "6~": "pagedown",
};

// prettier-ignore
const CONTROLS: Record<string, string> = {
  "\r": "enter", "\n": "enter", "\r\n": "enter", "\t": "tab", "\x7f": "backspace", "\b": "backspace",
  [ESCAPE]: "escape", "\x01": "home", "\x05": "end", "\x03": "ctrl-c", "\x0c": "ctrl-l", "\x15": "ctrl-u",
};

const KEY = new RegExp(`${ESCAPE}[[O][0-9;]*[@-~]|\r\n|[^]`, "gu");
const UNFINISHED = new RegExp(`${ESCAPE}([[O][0-9;]*)?$`);

/** How long the rest of a sequence is waited for, in milliseconds, before its start is taken to be Esc. */
const PATIENCE = 40;

/** A key is a printable character, or else a name. */
export const isCharacter = (key: string): boolean => [...key].length === 1;

function nameOf(bytes: string): string | undefined {
  if (bytes.length > 2) return SEQUENCES[bytes.slice(2).replace(/^1;\d+(?=[A-Z])/, "")];
  return /\p{Cc}/u.test(bytes) ? CONTROLS[bytes] : bytes;
}

/** Cuts what the terminal sends into keys, however the network has joined or split it. */
export function keyReader(press: (key: string) => void): (packet: string) => void {
  let rest = "";
  let timer: NodeJS.Timeout | undefined;
  const flush = (end: number): void => {
    const text = rest.slice(0, end);
    rest = rest.slice(end);
    for (const key of (text.match(KEY) ?? []).map(nameOf)) if (key) press(key);
  };
  return (packet) => {
    clearTimeout(timer);
    rest += packet;
    flush(UNFINISHED.exec(rest)?.index ?? rest.length);
    if (rest) timer = setTimeout(() => flush(rest.length), PATIENCE);
  };
}
