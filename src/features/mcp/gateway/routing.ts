import { type AppContext, UserError } from "edgewise";
import * as z from "zod";
import { routingArguments } from "../definitions.ts";
import { isBotInServer } from "../servers.ts";
import { parseArguments, type ToolCall } from "../tool.ts";
import type { Gateway, Sibling } from "./instances.ts";
import { getCachedProbe, type Probe, probe } from "./sibling.ts";

interface Destination {
  /** It is missing if this deployment should handle the call. */
  readonly sibling?: Sibling;
  readonly guildId?: string;
}

/** Routes by `instance` if it is given, and otherwise to a bot that is in `guild_id`, preferring this deployment. */
export async function resolveDestination(
  app: AppContext,
  gateway: Gateway | undefined,
  args: ToolCall["args"],
): Promise<Destination> {
  const { instance, guild_id: guildId } = parseArguments(z.object(routingArguments), args);
  const { self = "self", siblings = [] } = gateway ?? {};
  const name = instance?.trim().toLowerCase() || undefined;
  if (name !== undefined && name !== self) {
    const sibling = siblings.find((one) => one.name === name);
    if (sibling) return { sibling, guildId };
    const names = { list: [self, ...siblings.map((one) => one.name)] };
    throw new UserError("There's no instance named {name}. The available instances are {names}.", { name, names });
  }
  if (guildId === undefined || (await isBotInServer(app, guildId))) return { guildId };
  if (!gateway || name) throw new UserError("This bot isn't in that server. Use list_guilds to find the server's ID.");
  return { sibling: await findSiblingInServer(app, siblings, guildId), guildId };
}

/** Takes the first sibling to report the server, so that an unresponsive one does not delay calls to the others. */
async function findSiblingInServer(app: AppContext, siblings: readonly Sibling[], guildId: string): Promise<Sibling> {
  const isInServer = (found: Probe | undefined): boolean => found?.servers.some(({ id }) => id === guildId) ?? false;
  const cached = siblings.find((sibling) => isInServer(getCachedProbe(sibling)));
  if (cached) return cached;
  try {
    return await Promise.any(
      siblings.map(async (sibling) => (isInServer(await probe(app, sibling)) ? sibling : Promise.reject(sibling))),
    );
  } catch {
    const offline = siblings.filter((sibling) => getCachedProbe(sibling)?.problem).map(({ name }) => name);
    if (offline.length === 0)
      throw new UserError("No instance is in that server. Use list_instances to find the server's ID.");
    throw new UserError("No online instance is in that server. Offline: {offline}. Try again later.", {
      offline: { list: offline },
    });
  }
}
