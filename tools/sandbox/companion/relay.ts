import { connect, createServer, type Socket } from "node:net";
import { type Listener, listen } from "../listen.ts";

/** One companion's network path to the Worker, which a test can break. */
export interface Relay extends Listener {
  /** Resets every connection and refuses new ones. */
  cut(): void;
  /** Drops everything that the Worker sends, so that it handles batches whose acknowledgements never arrive. */
  loseReplies(): void;
  restore(): void;
  /** How many times the Worker has sent data. On an idle link, these are the answers to pings. */
  countReplies(): number;
}

export async function startRelay(workerUrl: string): Promise<Relay> {
  const { hostname: host, port } = new URL(workerUrl);
  const clients = new Set<Socket>();
  let state: "up" | "cut" | "one-way" = "up";
  let replies = 0;

  const server = createServer({ noDelay: true }, (client) => {
    if (state === "cut") return void client.destroy();
    const worker = connect({ host, port: Number(port), noDelay: true });
    clients.add(client);
    client.on("error", () => client.destroy()).pipe(worker);
    client.on("close", () => {
      clients.delete(client);
      worker.destroy();
    });
    worker.on("data", (chunk) => {
      replies++;
      if (state === "up") client.write(chunk);
    });
    worker.on("error", () => client.destroy()).on("close", () => client.end());
  });

  function resetAll(): void {
    for (const client of clients) client.destroy();
  }

  return {
    ...(await listen(server)),
    countReplies: () => replies,
    cut(): void {
      state = "cut";
      resetAll();
    },
    loseReplies(): void {
      state = "one-way";
    },
    restore(): void {
      // A TCP stream cannot recover from dropped bytes.
      if (state === "one-way") resetAll();
      state = "up";
    },
  };
}
