import { createServer } from "node:http";
import { getRequestListener } from "@hono/node-server";
import { type Listener, listen } from "../listen.ts";
import { createApp } from "./app.ts";
import { bundlePage } from "./bundle.ts";
import { Journal } from "./journal.ts";
import type { PlaygroundSandbox } from "./view.ts";

/** Serves the chat page onto a sandbox, on loopback. Port 0 takes any free one. */
export async function startPlayground(sandbox: PlaygroundSandbox, { port }: { port: number }): Promise<Listener> {
  // The install link asks for it, and the page has no way to edit roles. Pausing invites needs it.
  sandbox.guild.botRole.grant("ManageGuild");
  const assets = await bundlePage();
  await using stack = new AsyncDisposableStack();
  const journal = stack.use(new Journal(sandbox.guild));
  const server = createServer(
    getRequestListener(createApp(sandbox, journal, assets).fetch, { overrideGlobalObjects: false }),
  );
  const { url } = stack.adopt(await listen(server, port), (listener) => listener.close());
  const running = stack.move();
  return { url, close: () => running.disposeAsync() };
}
