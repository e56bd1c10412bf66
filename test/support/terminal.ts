import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { RELAIS } from "./cli.ts";

export const hasTmux =
  process.env.RELAIS_TEST_TERMINAL === "required" || spawnSync("tmux", ["-V"]).status === 0;

/** The built application in a pseudo-terminal of 80×24, under a shell that notes the terminal's state around it. */
export function terminal(cwd: string, env: Record<string, string> = {}, args = "") {
  const environment = {
    ...process.env,
    LC_ALL: "C.UTF-8",
    XDG_STATE_HOME: cwd,
    NODE: process.execPath,
    RELAIS,
    ...env,
  };
  const tmux = (...args: string[]) =>
    execFileSync("tmux", ["-u", "-f", "/dev/null", "-S", "socket", ...args], {
      cwd,
      env: environment,
      encoding: "utf8",
    });
  const script = `trap : INT; stty -g >before; sh -c 'echo $$ >pid; exec "$NODE" "$RELAIS" ${args}'; status=$?; stty -g >after; echo "ended $status"; exec cat`;
  tmux("new-session", "-d", "-x", "80", "-y", "24", "sh", "-c", script);
  onTestFinished(() => void tmux("kill-server"));
  const screen = () => tmux("capture-pane", "-p");
  const see = (text: string | RegExp) =>
    vi.waitFor(() => expect(screen()).toMatch(text), { timeout: 60_000 });
  const read = (name: string) => readFileSync(join(cwd, name), "utf8");
  return {
    tmux,
    screen,
    see,
    pid: () => Number(read("pid")),
    async type(keys: string, expected: string | RegExp) {
      tmux("send-keys", "-l", keys);
      await see(expected);
    },
    async expectRestored(status: number) {
      await see(`ended ${status}`);
      expect(read("after")).toBe(read("before"));
      expect(tmux("display", "-p", "#{alternate_on} #{cursor_flag} #{wrap_flag}")).toBe("0 1 1\n");
    },
  };
}
