// The entry of the utility process.
import type {} from "electron";
import type { ToService } from "./messages.ts";
import { ServiceHost } from "./service-host.ts";

const host: ServiceHost = new ServiceHost((message) => process.parentPort.postMessage(message));
process.parentPort.on("message", ({ data }) => void host.handle(data as ToService));
