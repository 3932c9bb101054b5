import { describeError } from "../../core/base/errors.ts";
import { loadFile } from "../../data/disk/files.ts";
import { startServer, type RunningServer } from "../server/server.ts";
import { Service } from "../service/service.ts";
import type { FromService, ToService } from "./messages.ts";

/** The service's side of the conversation with the shell. */
export class ServiceHost {
  readonly #reply: (message: FromService) => void;
  readonly #pageFolder: string | undefined;
  #service?: Service;
  #server?: RunningServer;

  constructor(reply: (message: FromService) => void, pageFolder?: string) {
    this.#reply = reply;
    this.#pageFolder = pageFolder;
  }

  async handle(message: ToService): Promise<void> {
    try {
      if (message.type === "start") await this.#start(message.workspace, message.url);
      else if (message.type === "open") await this.#service?.intake.open(message.path);
      else this.#service?.intake.stage(loadFile(message.path));
    } catch (error) {
      this.#reply({ type: message.type === "start" ? "failed" : "refused", message: describeError(error).message });
    }
  }

  async #start(workspace: string, earlier: string | undefined): Promise<void> {
    const service = (this.#service = new Service(workspace));
    let current = workspace;
    service.subscribe(
      () =>
        current === service.workspace.path ||
        this.#reply({ type: "switched", workspace: (current = service.workspace.path) }),
    );
    const fresh = { pageFolder: this.#pageFolder };
    const address = earlier === undefined ? undefined : new URL(earlier);
    const same = address && {
      ...fresh,
      port: Number(address.port),
      token: address.searchParams.get("token") ?? undefined,
    };
    this.#server = await startServer(service, same ?? fresh).catch(() => startServer(service, fresh));
    this.#reply({ type: "ready", url: this.#server.url });
  }

  async close(): Promise<void> {
    await this.#server?.close();
    await this.#service?.close();
  }
}
