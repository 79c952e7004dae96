import type { GuildContext } from "../context.ts";
import type { Person } from "../entities.ts";
import { tryOrLog } from "../errors/failure.ts";
import { UserError } from "../errors/user-error.ts";
import { computePermissions, findMissingPermissions } from "../guards/permissions.ts";
import { assertActorHasPermissions, type RoleHierarchy } from "../guards/role-hierarchy.ts";
import { mention } from "../text/markdown.ts";
import { sendDirectMessage } from "./direct-message.ts";
import { sendWithFallback } from "./fallback.ts";
import type { Message } from "./reply.ts";

/** The part of a message that pings a role, if there is one. */
export function buildRolePing(roleId: string | null): Message {
  return roleId === null ? {} : { content: mention.role(roleId), ping: { roles: [roleId] } };
}

/**
 * Throws if the role is deleted or is @everyone, or if the actor could not ping it themselves.
 * Returns a warning if the bot's ping would notify nobody.
 */
export function checkPing(
  { t }: GuildContext,
  hierarchy: RoleHierarchy,
  roleId: string | null,
  actor: Person,
): string | undefined {
  if (roleId === null) return undefined;
  const { server, bot } = hierarchy;
  const role = server.roles.find(({ id }) => id === roleId);
  if (!role) throw new UserError("That role no longer exists. Choose another one.");
  if (role.id === server.id)
    throw new UserError("Pinging everyone isn't supported. Choose a specific role, or leave this empty.");
  if (role.mentionable) return undefined;
  assertActorHasPermissions(hierarchy, actor, ["MentionEveryone"]);
  if (findMissingPermissions(computePermissions(server, bot), ["MentionEveryone"]).length === 0) return undefined;
  return t(
    "Members with {role} won't be notified until you turn on \"Allow anyone to @mention this role\" in the role's settings.",
    {
      role: mention.role(roleId),
    },
  );
}

export interface AlertTargets {
  /** The channel that admins chose for alerts. */
  readonly alertChannel: string | undefined;
  /** Who set the thing up, unless they have erased their data. */
  readonly addedBy: string | null;
  /** The channel that the failing thing posts in. */
  readonly channelId: string;
}

/** Tells admins that something they set up is failing, using the first target that works. Returns whether one did. */
export async function alertAdmins(ctx: GuildContext, to: AlertTargets, alert: Message): Promise<boolean> {
  if (to.alertChannel && (await tryOrLog(ctx, sendWithFallback(ctx, to.alertChannel, alert)))) return true;
  if (to.addedBy && (await tryOrLog(ctx, sendDirectMessage(ctx, to.addedBy, alert, { priority: "automatic" })))) {
    return true;
  }
  return tryOrLog(ctx, sendWithFallback(ctx, to.channelId, alert));
}
