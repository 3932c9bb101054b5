// Routes a command, from the menu, a shortcut or the palette, to the component on screen that answers it.
import { onScopeDispose, shallowReactive } from "vue";
import { commandNames, commands, type CommandName } from "../../src-main/service/commands.ts";

/** A command that does not apply just now has no handler. */
type Handlers = Readonly<Partial<Record<CommandName, (() => unknown) | false>>>;

const listening: Set<() => Handlers> = shallowReactive(new Set());
const isMac: boolean = navigator.userAgent.includes("Mac");
const MAC_KEYS: Readonly<Record<string, string>> = { CmdOrCtrl: "⌘", Alt: "⌥", Shift: "⇧" };

export function handlerOf(name: CommandName): (() => unknown) | undefined {
  return [...listening].map((handlers) => handlers()[name] || undefined).findLast(Boolean);
}

export function perform(name: CommandName): void {
  handlerOf(name)?.();
}

/** Answers commands for as long as the calling component is on screen. */
export function useCommands(handlers: () => Handlers): void {
  listening.add(handlers);
  onScopeDispose(() => listening.delete(handlers));
}

/** Its shortcut, as this system writes one. */
export function keysOf(name: CommandName): string {
  const parts = commands[name].keys?.split("+") ?? [];
  return isMac ? parts.map((part) => MAC_KEYS[part] ?? part).join("") : parts.join("+").replace("CmdOrCtrl", "Ctrl");
}

/** In a text field, undo belongs to the text. */
function isForText(name: CommandName): boolean {
  const field = document.activeElement;
  return (
    (name === "undo" || name === "redo") &&
    (field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement) &&
    field.matches(":read-write")
  );
}

function commandOf(event: KeyboardEvent): CommandName | undefined {
  const { ctrlKey, metaKey, altKey, shiftKey, key = "" } = event;
  const parts = [
    (isMac ? metaKey : ctrlKey) && "CmdOrCtrl",
    altKey && "Alt",
    shiftKey && "Shift",
    key.replace("Arrow", ""),
  ];
  const pressed = parts.filter(Boolean).join("+").toLowerCase();
  const name = commandNames.find((each) => commands[each].keys?.toLowerCase() === pressed);
  return name === undefined || isForText(name) ? undefined : name;
}

/** Where Enter last went down by itself. */
let enteredOn: EventTarget | null = null;

/** A shortcut never reaches the control that has the focus, even when its command does not apply. */
function onKeyDown(event: KeyboardEvent): void {
  const name = commandOf(event);
  if (event.key === "Enter" && !event.repeat) enteredOn = name === undefined ? event.target : null;
  if (name === undefined) return;
  event.stopPropagation();
  // On the desktop the menu owns the shortcuts, and is given only those whose default stands.
  if (window.desktop) return;
  if (handlerOf(name) || /^(Enter|Arrow)/.test(event.key)) event.preventDefault();
  perform(name);
}

/** A check box acts as Enter comes up. It must not if the press was a shortcut's, or began elsewhere, as in the palette. */
function onKeyUp(event: KeyboardEvent): void {
  if (event.key !== "Enter") return;
  if (event.target !== enteredOn) event.stopPropagation();
  enteredOn = null;
}

window.desktop?.onCommand((name) => (isForText(name) ? document.execCommand(name) : perform(name)));
window.addEventListener("keydown", onKeyDown, { capture: true });
window.addEventListener("keyup", onKeyUp, { capture: true });
