import { execFile } from "node:child_process";
import { launcher } from "./browser.ts";

/** Runs a program in a folder, which is also its data folder, with no display. */
export function runIn(cwd, program, args, variables = {}) {
  const env = { ...process.env, XDG_DATA_HOME: cwd, DISPLAY: "", WAYLAND_DISPLAY: "", ...variables };
  return new Promise((resolve) => {
    execFile(program, args, { cwd, env, maxBuffer: 1e8, timeout: 100_000 }, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
}

export const driftlabIn =
  (cwd) =>
  (...args) =>
    runIn(cwd, process.execPath, [launcher, ...args]);

/** Calls a served workspace's routes. A refusal throws. */
export function clientOf(url) {
  const { origin, searchParams } = new URL(url);
  return async (method, path, body?) => {
    const headers = { authorization: `Bearer ${searchParams.get("token")}` };
    const response = await fetch(`${origin}/api${path}`, {
      method,
      headers,
      body: typeof body === "object" ? JSON.stringify(body) : body,
    });
    const text = await response.text();
    if (!response.ok) throw new RangeError(text);
    return text === "" ? undefined : JSON.parse(text);
  };
}
