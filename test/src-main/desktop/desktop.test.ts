import { EventEmitter } from "node:events";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { confine, webPreferences } from "../../../src-main/desktop/confinement.ts";
import { filesIn, sortFiles } from "../../../src-main/desktop/launch-files.ts";
import { menuTemplate } from "../../../src-main/desktop/menu.ts";
import { ServiceHost } from "../../../src-main/desktop/service-host.ts";
import { loadSettings, placeWindow } from "../../../src-main/desktop/settings.ts";
import { Supervisor } from "../../../src-main/desktop/supervisor.ts";
import { commands } from "../../../src-main/service/commands.ts";
import { fixture, scratchFolder } from "../../support/data.ts";

const folder = scratchFolder();

function supervised() {
  const children = [];
  const listener = { ready: vi.fn(), refused: vi.fn(), failed: vi.fn() };
  const fork = () =>
    children[children.push(Object.assign(new EventEmitter(), { postMessage: vi.fn(), kill: vi.fn() })) - 1];
  const supervisor = new Supervisor(fork, listener);
  supervisor.start("a.driftlab");
  return { children, listener, supervisor };
}

describe("the supervisor", () => {
  it("holds files until the service is ready", () => {
    const {
      children: [child],
      listener,
      supervisor,
    } = supervised();
    supervisor.send({ type: "open", path: "x.csv" });
    expect(child.postMessage).toHaveBeenCalledTimes(1);
    child.emit("message", { type: "ready", url: "u" });
    expect(child.postMessage).toHaveBeenLastCalledWith({ type: "open", path: "x.csv" });
    expect(listener.ready).toHaveBeenCalledWith("u", "a.driftlab");
  });

  it("restarts a crashed service at the same address, without reloading the page", () => {
    const { children, listener } = supervised();
    children[0].emit("message", { type: "ready", url: "u" });
    children[0].emit("exit");
    expect(children[1].postMessage).toHaveBeenCalledWith({ type: "start", workspace: "a.driftlab", url: "u" });
    children[1].emit("message", { type: "ready", url: "u" });
    expect(listener.ready).toHaveBeenCalledTimes(1);
  });

  it("restarts on the workspace that the page switched to", () => {
    const { children, listener } = supervised();
    children[0].emit("message", { type: "ready", url: "u" });
    children[0].emit("message", { type: "switched", workspace: "b.driftlab" });
    children[0].emit("exit");
    expect(listener.ready).toHaveBeenLastCalledWith("u", "b.driftlab");
    expect(children[1].postMessage).toHaveBeenCalledWith({ type: "start", workspace: "b.driftlab", url: "u" });
  });

  it("gives up after repeated crashes", () => {
    const { children, listener } = supervised();
    for (let i = 0; i < 4; i++) children[i].emit("exit");
    expect([children.length, listener.failed.mock.calls.length]).toEqual([4, 1]);
  });

  it("does not restart a service that it stopped, or one that refused its workspace", () => {
    const { children, listener, supervisor } = supervised();
    supervisor.start("b.driftlab");
    children[0].emit("exit");
    children[1].emit("message", { type: "failed", message: "newer" });
    children[1].emit("exit");
    expect([children.length, children[0].kill.mock.calls.length, listener.failed.mock.calls]).toEqual([
      2,
      1,
      [["newer"]],
    ]);
  });
});

describe("the service's process", () => {
  it("serves a workspace, takes files, and comes back at the same address", async () => {
    const replies = [];
    const workspace = join(folder, "host.driftlab");
    const first = new ServiceHost((reply) => replies.push(reply), folder);
    await first.handle({ type: "start", workspace });
    await first.handle({ type: "open", path: fixture("rates-touching-zero.csv") });
    await first.handle({ type: "open", path: join(folder, "absent.csv") });
    await first.close();
    const second = new ServiceHost((reply) => replies.push(reply), folder);
    const [{ url }] = replies;
    await second.handle({ type: "start", workspace, url });
    await second.handle({ type: "open", path: fixture("ambiguous-dates.csv") });
    expect(replies).toMatchObject([{ type: "ready" }, { type: "refused" }, { type: "ready", url }]);
    const state = await (await fetch(url.replace("/?", "/api/workspace?"))).json();
    expect(state).toMatchObject({
      datasets: [{ name: "rates-touching-zero" }],
      uploads: [{ name: "ambiguous-dates.csv" }],
    });
    await second.close();
  });
});

describe("the window", () => {
  it("is sandboxed, stays on its page, opens no other and may only write to the clipboard", () => {
    expect(webPreferences("p")).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
    const session = { setPermissionRequestHandler: vi.fn(), setPermissionCheckHandler: vi.fn() };
    const contents = Object.assign(new EventEmitter(), { setWindowOpenHandler: vi.fn(), session });
    confine(contents, () => "http://127.0.0.1:5000/?token=t");
    const isStopped = (url) => {
      const preventDefault = vi.fn();
      contents.emit("will-navigate", { url, preventDefault });
      return preventDefault.mock.calls.length > 0;
    };
    expect(
      [
        "http://127.0.0.1:5000/api/runs/1",
        "http://127.0.0.1:5001/",
        "http://127.0.0.1:5000@other.example/",
        "file:///x",
      ].map(isStopped),
    ).toEqual([false, true, true, true]);
    expect(contents.setWindowOpenHandler.mock.calls[0][0]()).toEqual({ action: "deny" });
    const allows = (permission, origin = "http://127.0.0.1:5000") =>
      session.setPermissionCheckHandler.mock.calls[0][0](null, permission, origin);
    expect([
      allows("clipboard-sanitized-write"),
      allows("clipboard-read"),
      allows("media"),
      allows("clipboard-sanitized-write", "https://other.example"),
    ]).toEqual([true, false, false, false]);
  });

  it("returns to its place unless that screen is gone", () => {
    const bounds = { x: 2000, y: 50, width: 1200, height: 800 };
    const screens = [0, 1920].map((x) => ({ x, y: 0, width: 1920, height: 1080 }));
    expect(placeWindow({ bounds }, screens)).toEqual(bounds);
    expect(placeWindow({ bounds }, screens.slice(0, 1))).not.toHaveProperty("x");
  });

  it("survives damaged settings", () => {
    writeFileSync(join(folder, "settings.json"), "{");
    expect(loadSettings(join(folder, "settings.json"))).toEqual({ maximised: false });
  });

  it("has every command of the page in its menu, each under a shortcut of its own", () => {
    const items = menuTemplate({}, [], "linux").flatMap(({ submenu = [] }) => submenu);
    for (const { label, keys } of Object.values(commands))
      expect(items.find((item) => item.label === label).accelerator).toBe(keys);
    const shortcuts = items.flatMap(({ accelerator }) => accelerator ?? []);
    expect(new Set(shortcuts).size).toBe(shortcuts.length);
  });

  it("has a menu that reaches recent files and the page", () => {
    const actions = { openRecent: vi.fn(), command: vi.fn() };
    const file = menuTemplate(actions, ["S&P.driftlab"], "win32")[0].submenu;
    const [recent] = file.find(({ label }) => label === "Open recent").submenu;
    recent.click();
    file.find(({ accelerator }) => accelerator === "CmdOrCtrl+E").click();
    expect([recent.label, actions.openRecent.mock.calls, actions.command.mock.calls]).toEqual([
      "S&&P.driftlab",
      [["S&P.driftlab"]],
      [["export-json"]],
    ]);
    expect(menuTemplate(actions, [], "darwin")[0]).toEqual({ role: "appMenu" });
  });

  it("sorts the files on its command line", () => {
    const files = filesIn(["electron", "--inspect", ".", "a.csv", "B.DRIFTLAB"], false, folder);
    expect(sortFiles(files)).toEqual({ workspace: resolve(folder, "B.DRIFTLAB"), data: [resolve(folder, "a.csv")] });
    expect(filesIn(["driftlab", "a.csv"], true, folder)).toHaveLength(1);
  });
});
