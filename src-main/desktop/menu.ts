import type { MenuItemConstructorOptions } from "electron";
import type { MenuCommand } from "../service/contract.ts";

export interface MenuActions {
  readonly newWorkspace: () => void;
  readonly openWorkspace: () => void;
  readonly importData: () => void;
  readonly openRecent: (path: string) => void;
  readonly command: (command: MenuCommand) => void;
}

export function menuTemplate(
  actions: MenuActions,
  recent: readonly string[],
  platform: NodeJS.Platform,
): MenuItemConstructorOptions[] {
  const isMac = platform === "darwin";
  const separator: MenuItemConstructorOptions = { type: "separator" };
  // A single & would mark a keyboard letter.
  const recentItems = recent.map((path) => ({
    label: path.replaceAll("&", "&&"),
    click: (): void => actions.openRecent(path),
  }));
  const file: MenuItemConstructorOptions[] = [
    { label: "New Workspace…", accelerator: "CmdOrCtrl+N", click: actions.newWorkspace },
    { label: "Open Workspace…", accelerator: "CmdOrCtrl+O", click: actions.openWorkspace },
    { label: "Open Recent", enabled: recent.length > 0, submenu: recentItems },
    separator,
    { label: "Import Data…", accelerator: "CmdOrCtrl+I", click: actions.importData },
    { label: "Export Result as JSON…", accelerator: "CmdOrCtrl+E", click: () => actions.command("export-json") },
    {
      label: "Export Parameters as CSV…",
      accelerator: "CmdOrCtrl+Shift+E",
      click: () => actions.command("export-csv"),
    },
    separator,
    { role: isMac ? "close" : "quit" },
  ];
  return [
    ...(isMac ? [{ role: "appMenu" as const }] : []),
    { label: "&File", submenu: file },
    { role: "editMenu" },
    {
      label: "&Analysis",
      submenu: [{ label: "Run", accelerator: "CmdOrCtrl+Enter", click: () => actions.command("run") }],
    },
    {
      label: "&View",
      submenu: [
        { role: "resetZoom" },
        { role: "zoomIn" },
        { role: "zoomOut" },
        separator,
        { role: "togglefullscreen" },
      ],
    },
    { role: "windowMenu" },
  ];
}
