import { type Cooldown, type GuildContext, minute, UserError } from "edgewise";
import { spendCooldowns } from "edgewise/commands";
import { procedure } from "edgewise/http";
import type { ToolResult } from "./results.ts";
import type { ToolCall } from "./tool.ts";

export const featureId = "mcp";

const callLimit: Cooldown = { name: "mcp", per: "server", uses: 300, window: minute };
const destructiveLimit: Cooldown = { name: "mcp.destructive", per: "server", uses: 60, window: minute };

export const runServerTool = procedure({
  name: "mcp.run-tool",
  async run(ctx: GuildContext, { name, args }: ToolCall): Promise<ToolResult> {
    if (!ctx.settings.isOn(featureId))
      throw new UserError("MCP is turned off in this server. An admin can turn it on in `/config`.");
    const tool = (await import("./tools/index.ts")).listTools(ctx).get(name);
    if (tool?.scope !== "server") throw new Error(`There is no server tool named ${name}`);
    const feature = ctx.bot.features.find(({ mcpTools }) => mcpTools?.includes(tool));
    if (feature && !ctx.settings.isOn(feature)) {
      throw new UserError("{title} is turned off or isn't set up in this server.", { title: feature.title });
    }
    const limits = tool.effect === "destroys" ? [callLimit, destructiveLimit] : [callLimit];
    spendCooldowns({ ...ctx, user: { id: ctx.config.DISCORD_APPLICATION_ID } }, limits);
    return tool.run(ctx, args);
  },
});
