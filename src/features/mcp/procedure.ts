import { type GuildContext, localMap, procedure, UserError } from "../../framework/index.ts";
import { counted, perMinute, secondsLeft, type Usage } from "./limit.ts";
import type { Answer, ToolCall } from "./tool.ts";

export const featureId = "mcp";

const tallies = localMap<Usage>("mcp.calls");

export const runServerTool = procedure({
  name: "mcp.run-tool",
  async run(ctx: GuildContext, { name, args }: ToolCall): Promise<Answer> {
    if (!ctx.settings.isOn(featureId)) throw new UserError("This server's admins have turned MCP off in `/config`.");
    const tool = (await import("./subjects/index.ts")).tools.get(name);
    if (tool?.scope !== "server") throw new Error(`No server tool is called ${name}`);
    spend(ctx, "calls");
    if (tool.effect === "destroys") spend(ctx, "destructiveCalls");
    return tool.run(ctx, args);
  },
});

function spend(ctx: GuildContext, kind: keyof typeof perMinute): void {
  const usage = counted(tallies.get(ctx, kind));
  if (usage.uses > perMinute[kind]) {
    throw new UserError("This server takes {limit} such calls a minute. Try again in {seconds} seconds.", {
      limit: perMinute[kind],
      seconds: secondsLeft(usage),
    });
  }
  tallies.set(ctx, kind, usage);
}
