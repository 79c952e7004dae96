import { type Awaitable, type CallerContext, isInServer, type MemberContext } from "../context.ts";
import { getChannelLocation } from "../entities.ts";
import { UserError } from "../errors/user-error.ts";
import { assertCompanion, type CompanionRequirement } from "../events/companion.ts";
import { type Feature, isAvailable, isOffered } from "../feature.ts";
import { type Cooldown, spendCooldowns } from "./cooldown.ts";
import { checkRoleHierarchy } from "./fetch-hierarchy.ts";
import { hasCommandGrant } from "./grants.ts";
import { computePermissions, findMissingPermissions, isServerWide, type Permission } from "./permissions.ts";
import { assertBotHasPermissions, hasServerPermission } from "./role-hierarchy.ts";

/** Who may use a command, group, button or form. A subcommand must pass its groups' guards too. */
export interface Guards<Context extends CallerContext = MemberContext> {
  /** Discord hides a command from those who lack these, but admins can override that, so we check again. */
  readonly permissions?: readonly Permission[];
  /**
   * For a button, form or context menu that does what a command does: the qualified names of those commands. A role
   * that was granted any of them doesn't need `permissions` here either.
   */
  readonly grantedWith?: readonly string[];
  readonly botPermissions?: readonly Permission[];
  /** Only the application's owner, or a member of the team that owns it. */
  readonly ownerOnly?: boolean;
  /** Only in age-restricted channels. */
  readonly nsfw?: boolean;
  /** Only while the companion is online. Pass a list to require privileged intents or newer events too. */
  readonly companion?: true | readonly CompanionRequirement[];
  /** Admins use this to set the feature up, so it works before the feature is set up. */
  readonly setsUp?: boolean;
  /** Throw a `UserError` to refuse. `/help` hides what this refuses. */
  check?(ctx: Context): Awaitable<void>;
  /** Starts only once the other guards pass and the arguments parse. It counts in servers only. */
  readonly cooldown?: Cooldown;
}

/** A command or component's feature and guards, with the outermost group's guards first. */
export interface Guarded {
  /** A command's qualified name, by which roles are granted it. */
  readonly name?: string;
  readonly feature: Feature;
  readonly guards: readonly Guards<CallerContext>[];
}

/** Throws a `UserError` unless the feature is on, and both the caller and the bot have the permissions. */
export async function checkGuards(ctx: CallerContext, guarded: Guarded): Promise<void> {
  await assertCallerIsAllowed(ctx, guarded);
  const managesRoles = guarded.guards.some(({ permissions }) => permissions?.includes("ManageRoles"));
  if (managesRoles && isInServer(ctx) && !isGranted(ctx, guarded) && !(await hasServerPermission(ctx, "ManageRoles"))) {
    throw new UserError("You need {permissions} to do that.", { permissions: { permissions: ["ManageRoles"] } });
  }
  await assertBotIsAllowed(
    ctx,
    guarded.guards.flatMap((guards) => guards.botPermissions ?? []),
  );
  if (isInServer(ctx) && guarded.guards.some(({ companion }) => companion)) {
    const intents = guarded.guards.flatMap(({ companion = [] }) => (companion === true ? [] : companion));
    await assertCompanion(ctx, intents);
  }
}

export function startCooldowns(ctx: CallerContext, { guards }: Guarded): void {
  const cooldowns = guards.flatMap(({ cooldown }) => cooldown ?? []);
  if (isInServer(ctx)) spendCooldowns(ctx, cooldowns);
}

export async function callerHasPermissions(ctx: CallerContext, guarded: Guarded): Promise<boolean> {
  try {
    await assertCallerIsAllowed(ctx, guarded);
    return true;
  } catch (error) {
    if (error instanceof UserError) return false;
    throw error;
  }
}

/** Whether the caller has the declared permissions, or a role that was granted the command. It skips other guards. */
export function passesPermissionGuards(ctx: CallerContext, guarded: Guarded): boolean {
  const needed = guarded.guards.flatMap(({ permissions = [] }) => permissions);
  return findMissingPermissions(ctx.permissions, needed).length === 0 || isGranted(ctx, guarded);
}

function isGranted(ctx: CallerContext, { name, guards }: Guarded): boolean {
  const names = [name ?? [], ...guards.map(({ grantedWith = [] }) => grantedWith)].flat();
  return isInServer(ctx) && names.some((one) => hasCommandGrant(ctx, ctx.user, one));
}

async function assertBotIsAllowed(ctx: CallerContext, needed: readonly Permission[]): Promise<void> {
  if (!isInServer(ctx)) return assertBotHasPermissions(ctx.botPermissions, needed, ctx.channel);
  // In a channel that the bot cannot see, Discord may report no permissions at all. Only then fetch its roles.
  const unconfirmed = findMissingPermissions(ctx.botPermissions, needed.filter(isServerWide));
  if (unconfirmed.length > 0) {
    await checkRoleHierarchy(ctx, ({ server, bot }) =>
      assertBotHasPermissions(computePermissions(server, bot), unconfirmed),
    );
  }
  const inChannel = needed.filter((permission) => !isServerWide(permission));
  assertBotHasPermissions(ctx.botPermissions, inChannel, ctx.channel);
}

async function assertCallerIsAllowed(ctx: CallerContext, guarded: Guarded): Promise<void> {
  const { feature, guards } = guarded;
  const title = ctx.t.declared(feature.title);
  if (!isAvailable(feature, ctx.config)) {
    throw new UserError("{title} isn't set up on this bot. Ask whoever hosts this bot to enable it.", { title });
  }
  if (!isOffered(feature, ctx)) throw new UserError("{title} only works in this bot's home server.", { title });
  if (isInServer(ctx) && !ctx.settings.isSwitchedOn(feature)) {
    throw new UserError("{title} is turned off in this server. An admin can turn it on with `/config`.", { title });
  }
  if (isInServer(ctx) && !ctx.settings.isOn(feature) && !guards.some(({ setsUp }) => setsUp)) {
    throw new UserError("{title} isn't set up in this server yet. An admin can set it up with `/config`.", { title });
  }
  for (const guard of guards) {
    const missing = findMissingPermissions(ctx.permissions, guard.permissions, ctx.channel);
    if (missing.length > 0 && !isGranted(ctx, guarded))
      throw new UserError("You need {permissions} to do that.", { permissions: { permissions: missing } });
    if (guard.ownerOnly && !(await isOwner(ctx))) throw new UserError("Only the bot's owner can do that.");
    if (guard.nsfw && !(await isAgeRestricted(ctx)))
      throw new UserError("That only works in an age-restricted channel.");
    await guard.check?.(ctx);
  }
}

async function isOwner({ discord, user }: CallerContext): Promise<boolean> {
  const { owner, team } = await discord.applications.getCurrent();
  if (!team) return owner?.id === user.id;
  const accepted = 2;
  return team.members.some(
    (seat) => seat.user.id === user.id && seat.membership_state === accepted && seat.role !== "read_only",
  );
}

/** A thread inherits the age restriction of its parent. */
async function isAgeRestricted({ discord, channel }: CallerContext): Promise<boolean> {
  const { parentId } = getChannelLocation(channel);
  const flagged = parentId ? await discord.channels.get(parentId) : channel;
  return "nsfw" in flagged && flagged.nsfw === true;
}
