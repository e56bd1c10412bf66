import { useStdin } from "ink";
import { type ReactElement, useLayoutEffect, useSyncExternalStore } from "react";
import type { Dispatcher } from "./dispatcher.ts";
import { Frame } from "./frame/frame.tsx";
import { keyReader } from "./terminal/keys.ts";

export function App({ dispatcher }: { dispatcher: Dispatcher }): ReactElement {
  const { ui } = dispatcher;
  const { stdin } = useStdin();
  useSyncExternalStore(ui.subscribe, () => ui.version);
  // Ink's own useInput gives a packet of several characters as one key.
  useLayoutEffect(() => {
    const read = keyReader((key) => dispatcher.press(key));
    stdin.on("data", read);
    return () => void stdin.off("data", read);
  }, [stdin, dispatcher]);
  return <Frame ui={ui} screen={dispatcher.screen} bindings={dispatcher.bindings()} />;
}
