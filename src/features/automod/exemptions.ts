import {
  type Awaitable,
  type GuildContext,
  hour,
  localValue,
  memoryValue,
  minute,
  type Person,
  reportFailure,
} from "edgewise";
import { fetchRoleHierarchy, isStaffRole, listStaffRoleIds, type RoleHierarchy } from "edgewise/members";
import { withChannelLocation } from "edgewise/messages";
import type { SettingsReader } from "./filters/index.ts";
import { automodSettings } from "./settings.ts";

// Every message is checked against these, so they return a promise only while something has to be fetched.

interface Staff {
  readonly ownerId: string;
  /** The roles that have moderation permissions. */
  readonly roleIds: readonly string[];
}

interface Entry<Value> {
  readonly value: Value;
  readonly expiresAt: number;
}

interface Lookup<Value> {
  use<Result>(ctx: GuildContext, work: (value: Value) => Result): Awaitable<Result>;
  expire(ctx: GuildContext): void;
}

/** Caches something from Discord for an hour. While Discord is down, the expired copy is used. */
function cachedLookup<Value>(name: string, fetchValue: (ctx: GuildContext) => Promise<Value>): Lookup<Value> {
  const stored = localValue<Entry<Value>>(name);
  // Reading storage for every message would cost more than most filters do.
  const getMemory = memoryValue((): { entry?: Entry<Value> } => ({}));
  function read(ctx: GuildContext): Entry<Value> | undefined {
    const memory = getMemory(ctx);
    memory.entry ??= stored.get(ctx);
    return memory.entry;
  }
  function write(ctx: GuildContext, entry: Entry<Value>): void {
    stored.set(ctx, entry);
    getMemory(ctx).entry = entry;
  }
  async function refresh(ctx: GuildContext, previous: Value | undefined): Promise<Value> {
    try {
      const value = await fetchValue(ctx);
      write(ctx, { value, expiresAt: Date.now() + hour });
      return value;
    } catch (error) {
      if (previous === undefined) throw error;
      reportFailure(ctx, error);
      write(ctx, { value: previous, expiresAt: Date.now() + minute });
      return previous;
    }
  }
  return {
    use(ctx, work) {
      const entry = read(ctx);
      return entry && entry.expiresAt > Date.now() ? work(entry.value) : refresh(ctx, entry?.value).then(work);
    },
    expire(ctx) {
      const entry = read(ctx);
      if (entry?.expiresAt) write(ctx, { ...entry, expiresAt: 0 });
    },
  };
}

export const staff = cachedLookup("automod.staff", async (ctx) => findStaff(await fetchRoleHierarchy(ctx)));

/** Each channel's category, by channel ID. */
export const categories = cachedLookup("automod.categories", async ({ discord, guildId }) => {
  const channels = await discord.guilds.getChannels(guildId);
  return Object.fromEntries(channels.map(({ id, parent_id }) => [id, parent_id ?? undefined]));
});

function findStaff(hierarchy: RoleHierarchy): Staff {
  const { owner_id: ownerId, roles } = hierarchy.server;
  // Roles with staff commands are a setting, so they are added at each check instead of being cached.
  const byPermissions = { ...hierarchy, staffRoleIds: [] };
  return { ownerId, roleIds: roles.map(({ id }) => id).filter((id) => isStaffRole(byPermissions, id)) };
}

function isExempt(ctx: GuildContext, { ownerId, roleIds }: Staff, person: Person, settings: SettingsReader): boolean {
  const { exemptRoles, exemptStaff } = settings.get(automodSettings);
  if (exemptStaff && person.id === ownerId) return true;
  const exempt = exemptStaff ? [...exemptRoles, ...roleIds, ...listStaffRoleIds(ctx)] : exemptRoles;
  return person.member?.roles.some((roleId) => exempt.includes(roleId)) ?? false;
}

/** Whether automod ignores this member. Pass `settings` to try a draft. */
export function isExemptMember(
  ctx: GuildContext,
  hierarchy: RoleHierarchy,
  person: Person,
  settings: SettingsReader = ctx.settings,
): boolean {
  return isExempt(ctx, findStaff(hierarchy), person, settings);
}

/** Runs `work` unless automod ignores this member. */
export function runUnlessExemptMember(ctx: GuildContext, person: Person, work: () => unknown): unknown {
  return staff.use(ctx, (known) => (isExempt(ctx, known, person, ctx.settings) ? undefined : work()));
}

/** Runs `work` unless this channel is exempt, or its category is, or it is a thread in such a channel. */
export function runUnlessExemptChannel(
  ctx: GuildContext,
  channel: { readonly channelId: string; readonly channelType?: number },
  work: () => unknown,
  settings: SettingsReader = ctx.settings,
): unknown {
  const { exemptChannels } = settings.get(automodSettings);
  if (exemptChannels.length === 0) return work();
  return withChannelLocation(ctx, channel, ({ channelId, parentId = channelId }) =>
    categories.use(ctx, (byChannel) =>
      exemptChannels.some((id) => [channelId, parentId, byChannel[parentId]].includes(id)) ? undefined : work(),
    ),
  );
}
