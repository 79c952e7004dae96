import { AuditLogEvent } from "discord-api-types/v10";
import { command, type Feature, localValue, option, persistedValue } from "edgewise";
import { checkRoleHierarchy, followAuditLog } from "edgewise/members";
import { assertCompanion } from "../../../src/framework/events/companion.ts";
import { assertGrantable, fetchRoleHierarchy, isAbove } from "../../../src/framework/guards/role-hierarchy.ts";

const isObserving = persistedValue<true>("observer.on");
const observed = localValue<object[]>("observer.events");
/** Like a case, it survives a wipe only once it has reached Postgres. */
const bans = persistedValue<string[]>("observer.bans");

const kinds = [
  ...["messageDelete", "messageDeleteBulk", "autoModAction", "inviteCreate", "inviteDelete", "serverUpdate"],
  ...["channel", "thread", "role"].flatMap((thing) => ["Create", "Update", "Delete"].map((verb) => thing + verb)),
];

/** Reports the role hierarchy and, after `/observe`, records server events and bans from the audit log. */
export const observer: Feature = {
  id: "observer",
  title: "Observer",
  description: "Records server events",
  auditLog: { actions: (ctx) => (isObserving.get(ctx) ? [AuditLogEvent.MemberBanAdd] : []) },
  events: {
    ...Object.fromEntries(
      kinds.map((kind) => [
        kind,
        (ctx, event) => isObserving.get(ctx) && observed.set(ctx, [...(observed.get(ctx) ?? []), { kind, ...event }]),
      ]),
    ),
    auditLogEntry(ctx, { target, missed }) {
      bans.set(ctx, [...(bans.get(ctx) ?? []), `${target?.username}${missed ? " (missed)" : ""}`]);
    },
  },
  commands: [
    command({
      name: "observe",
      description: "Starts recording",
      run(ctx) {
        isObserving.set(ctx, true);
        followAuditLog(ctx);
        return "Observing";
      },
    }),
    command({
      name: "modern",
      description: "Needs the new events",
      run: (ctx) => assertCompanion(ctx, ["serverEvents"]).then(() => "Up to date"),
    }),
    command({
      name: "hierarchy",
      description: "Shows the role hierarchy",
      options: { role: option.role("A role for Discord to resolve").optional() },
      async run(ctx) {
        const { server, bot } = await fetchRoleHierarchy(ctx);
        const roles = server.roles.toSorted((a, b) => (isAbove(a, b) ? 1 : -1)).map(({ name }) => name);
        return JSON.stringify({ name: server.name, ownerId: server.owner_id, roles, botRoles: bot.member.roles });
      },
    }),
    command({
      name: "grantable",
      description: "Checks that the bot can assign a role",
      options: { id: option.string("The role's ID") },
      run: (ctx, { id }) => checkRoleHierarchy(ctx, (hierarchy) => assertGrantable(hierarchy, id)).then(() => "Yes"),
    }),
  ],
};

export function readObservations(ctx): object {
  return { events: observed.get(ctx) ?? [], bans: bans.get(ctx) ?? [] };
}
