// What the page can be asked to do. The desktop's menu, the shortcuts and the palette are all made from this table.
export interface PageCommand {
  readonly label: string;
  readonly menu: "file" | "edit" | "analysis" | "view";
  /** As Electron writes an accelerator. */
  readonly keys?: string;
}

const table = {
  workspaces: { menu: "file", label: "Open or create a workspace…", keys: "CmdOrCtrl+O" },
  import: { menu: "file", label: "Import data…", keys: "CmdOrCtrl+I" },
  refresh: { menu: "file", label: "Refresh from a newer file…", keys: "CmdOrCtrl+U" },
  "export-json": { menu: "file", label: "Result as JSON", keys: "CmdOrCtrl+E" },
  "export-csv": { menu: "file", label: "Parameters as CSV", keys: "CmdOrCtrl+Shift+E" },
  "export-xlsx": { menu: "file", label: "Excel workbook" },
  "export-html": { menu: "file", label: "HTML report", keys: "CmdOrCtrl+P" },
  "export-py": { menu: "file", label: "Python script for QuantLib" },
  "copy-command": { menu: "file", label: "Copy as command", keys: "CmdOrCtrl+Shift+L" },
  undo: { menu: "edit", label: "Undo", keys: "CmdOrCtrl+Z" },
  redo: { menu: "edit", label: "Redo", keys: "CmdOrCtrl+Shift+Z" },
  rename: { menu: "edit", label: "Rename", keys: "F2" },
  annotate: { menu: "edit", label: "Write a note", keys: "Shift+F2" },
  duplicate: { menu: "edit", label: "Duplicate", keys: "CmdOrCtrl+D" },
  "move-up": { menu: "edit", label: "Move up", keys: "Alt+Shift+Up" },
  "move-down": { menu: "edit", label: "Move down", keys: "Alt+Shift+Down" },
  delete: { menu: "edit", label: "Delete" },
  run: { menu: "analysis", label: "Run", keys: "CmdOrCtrl+Enter" },
  cancel: { menu: "analysis", label: "Cancel the run", keys: "CmdOrCtrl+." },
  runs: { menu: "analysis", label: "Show or hide the runs", keys: "CmdOrCtrl+Shift+H" },
  simulate: { menu: "analysis", label: "Simulate this model" },
  backtest: { menu: "analysis", label: "Backtest this model" },
  palette: { menu: "view", label: "Command palette…", keys: "CmdOrCtrl+K" },
  previous: { menu: "view", label: "Previous item", keys: "Alt+Up" },
  next: { menu: "view", label: "Next item", keys: "Alt+Down" },
  start: { menu: "view", label: "Start page and samples" },
} satisfies Record<string, PageCommand>;

export type CommandName = keyof typeof table;
export const commands: Readonly<Record<CommandName, PageCommand>> = table;
export const commandNames: readonly CommandName[] = Object.keys(table) as CommandName[];
