import { type GuildContext, localMap, procedure, UserError } from "../../framework/index.ts";
import { addUse, getSecondsUntilReset, limitsPerMinute, type Usage } from "./rate-limit.ts";
import type { ToolCall, ToolResult } from "./tool.ts";

export const featureId = "mcp";

const usageByKind = localMap<Usage>("mcp.calls");

export const runServerTool = procedure({
  name: "mcp.run-tool",
  async run(ctx: GuildContext, { name, args }: ToolCall): Promise<ToolResult> {
    if (!ctx.settings.isOn(featureId)) throw new UserError("This server's admins have turned MCP off in `/config`.");
    const tool = (await import("./tools/index.ts")).tools.get(name);
    if (tool?.scope !== "server") throw new Error(`No server tool is called ${name}`);
    enforceRateLimit(ctx, "calls");
    if (tool.effect === "destroys") enforceRateLimit(ctx, "destructiveCalls");
    return tool.run(ctx, args);
  },
});

function enforceRateLimit(ctx: GuildContext, kind: keyof typeof limitsPerMinute): void {
  const usage = addUse(usageByKind.get(ctx, kind));
  if (usage.uses > limitsPerMinute[kind]) {
    throw new UserError("This server takes {limit} such calls a minute. Try again in {seconds} seconds.", {
      limit: limitsPerMinute[kind],
      seconds: getSecondsUntilReset(usage),
    });
  }
  usageByKind.set(ctx, kind, usage);
}
