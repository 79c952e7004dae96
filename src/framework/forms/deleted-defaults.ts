import {
  type APIModalInteractionResponseCallbackData,
  ComponentType,
  SelectMenuDefaultValueType as Kind,
} from "discord-api-types/v10";
import { waitAtMost } from "../../platform/timeout.ts";
import type { GuildContext } from "../context.ts";
import { isChannelDeleted } from "../guards/channels.ts";

type Modal = APIModalInteractionResponseCallbackData;
type Default = { readonly id: string; readonly type: Kind };

/** A modal cannot be deferred, so it opens without these lookups if they take longer than this. */
export const lookupTimeoutMs = 500;

/** Removes deleted roles and channels from a modal's default values. Discord does not document how it treats them. */
export async function withoutDeletedDefaults(ctx: GuildContext, modal: Modal): Promise<Modal> {
  const defaults = modal.components.flatMap(getDefaults);
  const lookup = Promise.all([findDeletedRoles(ctx, defaults), findDeletedChannels(ctx, defaults)]).catch(
    () => undefined,
  );
  const deleted = new Set((await waitAtMost(lookupTimeoutMs, lookup))?.flat());
  const components = modal.components.map((part) => {
    if (part.type !== ComponentType.Label || !("default_values" in part.component)) return part;
    const default_values = getDefaults(part).filter(({ id }) => !deleted.has(id));
    return { ...part, component: Object.assign({ ...part.component }, { default_values }) };
  });
  return { ...modal, components };
}

function getDefaults(part: Modal["components"][number]): Default[] {
  return (
    (part.type === ComponentType.Label && "default_values" in part.component && part.component.default_values) || []
  );
}

function findDeletedRoles({ discord, guildId }: GuildContext, defaults: readonly Default[]): Promise<string[]> {
  return findUnlistedIds(defaults, Kind.Role, () => discord.guilds.getRoles(guildId));
}

async function findDeletedChannels(ctx: GuildContext, defaults: readonly Default[]): Promise<string[]> {
  const missing = await findUnlistedIds(defaults, Kind.Channel, () => ctx.discord.guilds.getChannels(ctx.guildId));
  // A channel missing from the list may still exist: the list omits threads and channels that the bot cannot see.
  const checks = missing.map(async (id) => ((await isChannelDeleted(ctx, id)) ? [id] : []));
  return (await Promise.all(checks)).flat();
}

async function findUnlistedIds(
  defaults: readonly Default[],
  kind: Kind,
  list: () => Promise<readonly { id: string }[]>,
): Promise<string[]> {
  const ids = defaults.filter(({ type }) => type === kind).map(({ id }) => id);
  const listed = ids.length > 0 ? await list() : [];
  return ids.filter((id) => !listed.some((one) => one.id === id));
}
