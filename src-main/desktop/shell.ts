// The entry of Electron's main process. It wires the window, the menu and the service together.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { BrowserWindow, Menu, app, dialog, screen, utilityProcess } from "electron";
import { saveFile } from "../../data/disk/files.ts";
import { isWorkspacePath, workspaceName, workspacePath } from "../../data/workspace/location.ts";
import { recentWorkspaces } from "../../data/workspace/recent.ts";
import { confine, webPreferences } from "./confinement.ts";
import { askForData, askForNewWorkspace, askForWorkspace } from "./dialogs.ts";
import { filesIn, sortFiles } from "./launch-files.ts";
import { menuTemplate, type MenuActions } from "./menu.ts";
import { loadSettings, placeWindow, type Settings } from "./settings.ts";
import { Supervisor } from "./supervisor.ts";

function built(path: string): string {
  return fileURLToPath(new URL(path, import.meta.url));
}

class Shell {
  readonly #settingsPath: string = join(app.getPath("userData"), "settings.json");
  readonly #settings: Settings = loadSettings(this.#settingsPath);
  #open?: { readonly url: string; readonly workspace: string };
  readonly #window: BrowserWindow = new BrowserWindow({
    ...placeWindow(
      this.#settings,
      screen.getAllDisplays().map(({ workArea }) => workArea),
    ),
    minWidth: 1024,
    minHeight: 640,
    title: "Driftlab",
    webPreferences: webPreferences(built("../preload/preload.cjs")),
  });
  readonly #supervisor: Supervisor = new Supervisor(
    () => utilityProcess.fork(built("service-process.js"), [], { serviceName: "Driftlab service" }),
    {
      ready: (url, workspace) => this.#show(url, workspace),
      refused: (message) => dialog.showErrorBox("Driftlab", message),
      failed: (message) => this.#recover(message),
    },
  );

  constructor(paths: readonly string[]) {
    confine(this.#window.webContents, () => this.#open?.url);
    if (this.#settings.maximised) this.#window.maximize();
    this.#window.on("page-title-updated", (event) => event.preventDefault());
    this.#window.on("close", () => {
      this.#supervisor.stop();
      const place = { bounds: this.#window.getNormalBounds(), maximised: this.#window.isMaximized() };
      saveFile(this.#settingsPath, JSON.stringify({ ...this.#settings, ...place }));
    });
    this.#buildMenu();
    this.open(paths.some(isWorkspacePath) ? paths : [workspacePath(undefined), ...paths]);
  }

  open(paths: readonly string[]): void {
    const { workspace, data } = sortFiles(paths);
    if (workspace !== undefined && workspace !== this.#open?.workspace) this.#supervisor.start(workspace);
    for (const path of data) this.#supervisor.send({ type: "open", path });
    if (this.#window.isMinimized()) this.#window.restore();
    this.#window.focus();
  }

  #show(url: string, workspace: string): void {
    // A load that a later one interrupts is rejected, which is no failure.
    if (url !== this.#open?.url) this.#window.loadURL(url).catch(() => undefined);
    this.#open = { url, workspace };
    this.#window.setTitle(`${workspaceName(workspace)} – Driftlab`);
    app.addRecentDocument(workspace);
    this.#buildMenu();
  }

  /** Goes back to the workspace that last worked, once. The menu stays, so another can always be chosen. */
  #recover(message: string): void {
    dialog.showErrorBox("Driftlab", message);
    const previous = this.#open?.workspace;
    this.#open = undefined;
    if (previous !== undefined) this.#supervisor.start(previous);
  }

  #buildMenu(): void {
    const actions: MenuActions = {
      newWorkspace: () => void askForNewWorkspace(this.#window).then((paths) => this.open(paths)),
      openWorkspace: () => void askForWorkspace(this.#window).then((paths) => this.open(paths)),
      importData: () =>
        void askForData(this.#window).then((paths) =>
          paths.forEach((path) => this.#supervisor.send({ type: "preview", path })),
        ),
      openRecent: (path) => this.open([path]),
      command: (command) => this.#window.webContents.send("command", command),
    };
    Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(actions, recentWorkspaces(), process.platform)));
  }
}

function launch(): void {
  let shell: Shell | undefined;
  const early = filesIn(process.argv, app.isPackaged, process.cwd());
  const open = (paths: readonly string[]): void => (shell ? shell.open(paths) : void early.push(...paths));
  // macOS hands over files by this event, which may come before the application is ready.
  app.on("open-file", (event, path) => {
    event.preventDefault();
    open([path]);
  });
  app.on("second-instance", (_, argv, folder) => open(filesIn(argv, app.isPackaged, folder)));
  app.on("window-all-closed", () => app.quit());
  void app.whenReady().then(() => (shell = new Shell(early)));
}

if (app.requestSingleInstanceLock()) launch();
else app.quit();
