// All that the page can see of the desktop: the menu's commands.
import { contextBridge, ipcRenderer } from "electron";
import type { CommandName } from "../../service/commands.ts";
import type { DesktopBridge } from "../../service/contract.ts";

const bridge: DesktopBridge = {
  onCommand(listener: (command: CommandName) => void): void {
    ipcRenderer.on("command", (_, command: CommandName) => listener(command));
  },
};

contextBridge.exposeInMainWorld("desktop", bridge);
