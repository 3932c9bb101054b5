import type { FromService, ToService } from "./messages.ts";

/** The part of Electron's UtilityProcess that is used. */
export interface Child {
  postMessage(message: ToService): void;
  kill(): boolean;
  on(event: "message", listener: (message: FromService) => void): unknown;
  on(event: "exit", listener: () => void): unknown;
}

export interface Listener {
  /** The page is at a new address, or on another workspace. */
  ready(url: string, workspace: string): void;
  /** A file was refused, and the service goes on. */
  refused(message: string): void;
  /** The service cannot run on this workspace. */
  failed(message: string): void;
}

/** More crashes than this within a minute mean that restarting will not help. */
const MOST_CRASHES: number = 3;
const CRASH_MEMORY: number = 60_000;

/** Keeps one service process running on the chosen workspace. */
export class Supervisor {
  readonly #fork: () => Child;
  readonly #listener: Listener;
  #child?: Child;
  #isReady: boolean = false;
  #waiting: ToService[] = [];
  #crashes: number[] = [];

  constructor(fork: () => Child, listener: Listener) {
    this.#fork = fork;
    this.#listener = listener;
  }

  start(workspace: string): void {
    this.stop();
    this.#crashes = [];
    this.#launch(workspace, undefined);
  }

  stop(): void {
    const child = this.#child;
    [this.#child, this.#isReady] = [undefined, false];
    child?.kill();
  }

  /** Holds the message until the service is ready. */
  send(message: ToService): void {
    if (this.#isReady) this.#child?.postMessage(message);
    else this.#waiting.push(message);
  }

  #fail(message: string): void {
    this.stop();
    this.#waiting = [];
    this.#listener.failed(message);
  }

  #launch(workspace: string, earlier: string | undefined): void {
    const child = (this.#child = this.#fork());
    let url = earlier;
    child.on("message", (message) => {
      if (child !== this.#child) return;
      if (message.type === "switched") return this.#listener.ready(url ?? "", (workspace = message.workspace));
      if (message.type !== "ready")
        return message.type === "failed" ? this.#fail(message.message) : this.#listener.refused(message.message);
      [url, this.#isReady] = [message.url, true];
      if (url !== earlier) this.#listener.ready(url, workspace);
      for (const held of this.#waiting.splice(0)) child.postMessage(held);
    });
    child.on("exit", () => {
      if (child !== this.#child) return;
      this.#isReady = false;
      this.#crashes = [...this.#crashes.filter((time) => Date.now() - time < CRASH_MEMORY), Date.now()];
      if (this.#crashes.length <= MOST_CRASHES) this.#launch(workspace, url);
      else
        this.#fail(
          "Driftlab's service keeps stopping. Everything that was stored is safe. Open another workspace, or start Driftlab again.",
        );
    });
    child.postMessage({ type: "start", workspace, url });
  }
}
