import { ALARMS_NOT_LOADED, type Control } from "../wrapper/protocol.ts";
import { readAlarms } from "./alarms.ts";

/** Calls a method of the wrapper that runs around the Worker. */
export type CallWrapper = <Method extends keyof Control>(
  method: Method,
  ...args: Parameters<Control[Method]>
) => Promise<Awaited<ReturnType<Control[Method]>>>;

export function connectWrapper(controlUrl: string, storage: string): CallWrapper {
  const post = (method: string, args: unknown[]): Promise<Response> =>
    fetch(`${controlUrl}/${method}`, { method: "POST", body: JSON.stringify(args) });

  return async (method, ...args) => {
    let response = await post(method, args);
    if (response.status === ALARMS_NOT_LOADED) {
      await (await post("loadAlarms", [await readAlarms(storage)])).arrayBuffer();
      response = await post(method, args);
    }
    const body = await response.text();
    if (!response.ok) throw new Error(`The sandbox's wrapper failed in ${method}: ${body}`);
    return JSON.parse(body);
  };
}
