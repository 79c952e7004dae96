import { once } from "node:events";
import { createServer } from "node:http";
import type { ShardHealth } from "./shard-lease.ts";

/**
 * Serves the health check, and returns its port. The companion is healthy if every shard is connected to the Worker,
 * and every active shard to Discord too.
 */
export async function serveHealth(port: number, check: () => ShardHealth[]): Promise<number> {
  const server = createServer((_request, response) => {
    const shards = check();
    const ok = shards.length > 0 && shards.every(({ link, role, gateway }) => link && (gateway || role === "standby"));
    response.writeHead(ok ? 200 : 503, { "content-type": "application/json" });
    response.end(JSON.stringify({ ok, shards }));
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  const address = server.address();
  return typeof address === "object" && address ? address.port : port;
}
