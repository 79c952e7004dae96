import { serve } from "../listen.ts";
import type { Upstream, UpstreamContext } from "../upstreams.ts";
import { demoPanel } from "./demo.ts";
import { Plugin } from "./plugin.ts";

export interface Minecraft extends Upstream {
  plugin: Plugin;
  /** Posts to the Worker as the plugin does. */
  sendChargeback(notice: object): Promise<Response>;
}

/** A mock for a Minecraft server with the plugin that docs/operators/minecraft.md describes. */
export async function startMinecraft({ guild, workerUrl }: UpstreamContext): Promise<Minecraft> {
  const plugin = new Plugin();
  const { url, close } = await serve(plugin.routes().fetch);
  const sendChargeback = (notice: object): Promise<Response> =>
    fetch(`${workerUrl}/webhook/chargeback`, {
      method: "POST",
      headers: { Authorization: `Bearer ${plugin.secret}`, "Content-Type": "application/json" },
      body: JSON.stringify(notice),
    });
  return {
    label: "Minecraft server",
    variables: { MC_VERIFY_URL: url, MC_VERIFY_SECRET: plugin.secret },
    panel: demoPanel(guild, plugin, sendChargeback),
    plugin,
    sendChargeback,
    heal: () => plugin.faults.clear(),
    close,
  };
}
