// All that the page can see of the desktop: the menu's commands.
import { contextBridge, ipcRenderer } from "electron";
import type { DesktopBridge, MenuCommand } from "../../service/contract.ts";

const bridge: DesktopBridge = {
  onCommand(listener: (command: MenuCommand) => void): void {
    ipcRenderer.on("command", (_, command: MenuCommand) => listener(command));
  },
};

contextBridge.exposeInMainWorld("desktop", bridge);
