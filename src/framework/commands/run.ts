import type { APIApplicationCommandOptionChoice } from "discord-api-types/v10";
import { clip } from "../../platform/text/clip.ts";
import { type Awaitable, type CallerContext, isInServer, type MemberContext } from "../context.ts";
import { prefixError, reportFailure } from "../errors/failure.ts";
import { UserError } from "../errors/user-error.ts";
import { prepareModal } from "../forms/prepare.ts";
import { callerHasPermissions, checkGuards, startCooldowns } from "../guards/guards.ts";
import { type CommandResult, isLater, toEphemeral } from "../replies/reply.ts";
import type { Hooks } from "./command.ts";
import type { Arguments, Options } from "./option.ts";
import type { CommandCall, CommandInput, InputSource, Route } from "./route.ts";
import { buildServerRoutes } from "./server-commands.ts";

const maxSuggestions = 25;
const maxSuggestionLength = 100;

/** Runs a command with its guards, cooldowns and hooks. Slash commands, prefix commands and AI tools all use this. */
export async function runCommand(ctx: CallerContext, route: Route, input: InputSource): Promise<CommandResult> {
  const { command, name } = route;
  const beforeHooks: readonly Hooks[] = [...ctx.bot.hooks, command];
  const afterHooks = beforeHooks.toReversed();
  try {
    const args = await checkCommand(ctx, route, input);
    startCooldowns(ctx, route);
    for (const hooks of beforeHooks) await hooks.before?.(ctx, name);
    const reply = await prepareModal(ctx, await command.run(ctx, args));
    for (const hooks of afterHooks) await runLoggingErrors(ctx, () => hooks.after?.(ctx, name, reply));
    return command.private && !isLater(reply) ? toEphemeral(reply) : reply;
  } catch (error) {
    const replies = [];
    for (const hooks of afterHooks)
      replies.push(await runLoggingErrors(ctx, async () => hooks.onError?.(ctx, name, error)));
    const replacement = replies.find(Boolean);
    if (!replacement) throw error;
    reportFailure(ctx, error);
    return toEphemeral(replacement);
  }
}

/** Checks the guards, then parses and validates the arguments. */
export async function checkCommand(ctx: CallerContext, route: Route, input: InputSource): Promise<Arguments<Options>> {
  if (!isInScope(ctx, route)) throw new UserError("That only works in a server.");
  await checkGuards(ctx, route);
  const args = await parseArguments(ctx, route.command.options, typeof input === "function" ? await input() : input);
  route.command.validate?.(args);
  return args;
}

/** Lists the commands that the caller may run here. If the server's custom commands fail to load, they are left out. */
export async function listUsableCommands(ctx: CallerContext): Promise<Route[]> {
  const custom = isInServer(ctx) ? await runLoggingErrors(ctx, () => buildServerRoutes(ctx)) : undefined;
  const routes = [...ctx.bot.commands.values(), ...(custom ?? [])].filter((route) => isInScope(ctx, route));
  const allowed = await Promise.all(routes.map((route) => callerHasPermissions(ctx, route)));
  return routes.filter((_route, index) => allowed[index]);
}

export async function buildSuggestions(
  ctx: MemberContext,
  route: Route,
  { focused = "", values }: CommandCall,
): Promise<APIApplicationCommandOptionChoice[]> {
  if (!(await callerHasPermissions(ctx, route))) return [];
  const suggestions = await route.command.options[focused]?.spec.suggest?.(
    ctx,
    String(values.get(focused) ?? "").trim(),
    values,
  );
  return (suggestions ?? [])
    .map((suggestion) => (typeof suggestion === "string" ? { name: suggestion, value: suggestion } : suggestion))
    .filter(({ name, value }) => name.trim() !== "" && String(value).length <= maxSuggestionLength)
    .slice(0, maxSuggestions)
    .map(({ name, value }) => ({ name: clip(name, maxSuggestionLength), value }));
}

function isInScope(ctx: CallerContext, { command }: Route): boolean {
  return command.scope !== "server" || isInServer(ctx);
}

async function parseArguments(ctx: CallerContext, options: Options, input: CommandInput): Promise<Arguments<Options>> {
  const args: Record<string, unknown> = {};
  for (const [name, { spec }] of Object.entries(options)) {
    const raw = input.values.get(name);
    try {
      if (raw === undefined && !spec.fallback) throw new UserError("This is required.");
      args[name] = raw === undefined ? spec.fallback?.value : await spec.parse(raw, ctx, input.resolved ?? {});
    } catch (error) {
      throw prefixError(ctx.t, ctx.t.option(name), error);
    }
  }
  return args;
}

/** Runs a step whose failure must not change the reply, such as an `after` hook. An error is only logged. */
async function runLoggingErrors<T>(ctx: CallerContext, step: () => Awaitable<T>): Promise<T | undefined> {
  try {
    return await step();
  } catch (error) {
    reportFailure(ctx, error);
    return undefined;
  }
}
