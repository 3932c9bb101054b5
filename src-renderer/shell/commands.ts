import { onScopeDispose } from "vue";
import type { MenuCommand } from "../../src-main/service/contract.ts";

type Handlers = Readonly<Record<MenuCommand, () => void>>;
const listening: Set<Handlers> = new Set();

function dispatch(command: MenuCommand): void {
  for (const handlers of listening) handlers[command]();
}

// On the desktop the menu owns the shortcut.
if (window.desktop) window.desktop.onCommand(dispatch);
else
  window.addEventListener(
    "keydown",
    ({ key, ctrlKey, metaKey }) => key === "Enter" && (ctrlKey || metaKey) && dispatch("run"),
  );

/** Answers the menu's commands for as long as the calling component is on screen. */
export function useCommands(handlers: Handlers): void {
  listening.add(handlers);
  onScopeDispose(() => listening.delete(handlers));
}
