import { connect, createServer } from "node:net";
import { type Listener, listen } from "../listen.ts";

export interface Front extends Listener {
  /** Sets where new connections go. Without a target they are closed, as if the host were down. */
  forwardTo(target: URL | undefined): void;
}

/** A TCP proxy that gives the Worker a URL before workerd starts, and keeps that URL across restarts. */
export async function startFront(port?: number): Promise<Front> {
  let target: URL | undefined;
  const server = createServer({ noDelay: true }, (client) => {
    if (!target) return void client.destroy();
    const worker = connect({ host: target.hostname, port: Number(target.port), noDelay: true });
    client.on("error", () => worker.destroy()).on("close", () => worker.destroy());
    // Using `end` instead of `destroy` lets an early reply such as a 413 reach the client.
    worker.on("error", () => client.end());
    client.pipe(worker).pipe(client);
  });
  return {
    ...(await listen(server, port)),
    forwardTo(next): void {
      target = next;
    },
  };
}
