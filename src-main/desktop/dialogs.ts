import { dialog, type BrowserWindow, type FileFilter } from "electron";
import { WORKSPACE_EXTENSION, isWorkspacePath } from "../../data/workspace/location.ts";

const WORKSPACES: FileFilter[] = [{ name: "Driftlab workspace", extensions: [WORKSPACE_EXTENSION.slice(1)] }];
const DATA: FileFilter[] = [
  { name: "Market data", extensions: ["csv", "tsv", "txt", "dat", "xlsx", "xls", "json", "parquet", "zip", "gz"] },
  { name: "All files", extensions: ["*"] },
];

export async function askForWorkspace(window: BrowserWindow): Promise<string[]> {
  return (await dialog.showOpenDialog(window, { filters: WORKSPACES, properties: ["openFile"] })).filePaths;
}

/** Choosing an existing workspace opens it. Nothing is ever replaced. */
export async function askForNewWorkspace(window: BrowserWindow): Promise<string[]> {
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    title: "New Workspace",
    buttonLabel: "Create",
    filters: WORKSPACES,
  });
  return canceled ? [] : [isWorkspacePath(filePath) ? filePath : filePath + WORKSPACE_EXTENSION];
}

export async function askForData(window: BrowserWindow): Promise<string[]> {
  return (await dialog.showOpenDialog(window, { filters: DATA, properties: ["openFile", "multiSelections"] }))
    .filePaths;
}
