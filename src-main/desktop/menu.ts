import type { MenuItemConstructorOptions } from "electron";
import { commandNames, commands, type CommandName, type PageCommand } from "../service/commands.ts";

export interface MenuActions {
  readonly newWorkspace: () => void;
  readonly openWorkspace: () => void;
  readonly importData: () => void;
  readonly openRecent: (path: string) => void;
  readonly command: (command: CommandName) => void;
}

const SEPARATOR: MenuItemConstructorOptions = { type: "separator" };

function roles(...names: MenuItemConstructorOptions["role"][]): MenuItemConstructorOptions[] {
  return names.map((role) => ({ role }));
}

export function menuTemplate(
  actions: MenuActions,
  recent: readonly string[],
  platform: NodeJS.Platform,
): MenuItemConstructorOptions[] {
  const isMac = platform === "darwin";
  const itemsOf = (menu: PageCommand["menu"]): MenuItemConstructorOptions[] =>
    commandNames
      .filter((name) => commands[name].menu === menu)
      .map((name) => ({
        label: commands[name].label,
        accelerator: commands[name].keys,
        click: name === "import" ? actions.importData : (): void => actions.command(name),
      }));
  // A single & would mark a keyboard letter.
  const recentItems = recent.map((path) => ({
    label: path.replaceAll("&", "&&"),
    click: (): void => actions.openRecent(path),
  }));
  const file: MenuItemConstructorOptions[] = [
    { label: "New workspace file…", accelerator: "CmdOrCtrl+N", click: actions.newWorkspace },
    { label: "Open workspace file…", accelerator: "CmdOrCtrl+Shift+O", click: actions.openWorkspace },
    { label: "Open recent", enabled: recent.length > 0, submenu: recentItems },
  ];
  return [
    ...(isMac ? roles("appMenu") : []),
    { label: "&File", submenu: [...file, ...itemsOf("file"), SEPARATOR, ...roles(isMac ? "close" : "quit")] },
    { label: "&Edit", submenu: [...itemsOf("edit"), SEPARATOR, ...roles("cut", "copy", "paste", "selectAll")] },
    { label: "&Analysis", submenu: itemsOf("analysis") },
    {
      label: "&View",
      submenu: [...itemsOf("view"), SEPARATOR, ...roles("resetZoom", "zoomIn", "zoomOut", "togglefullscreen")],
    },
    ...roles("windowMenu"),
  ];
}
