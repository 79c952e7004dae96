import { changeRoles, command, type Feature, localMap, option } from "edgewise";
import { withRolesLock } from "edgewise/members";
import { autoRole } from "../../../src/features/auto-role/index.ts";
import { config } from "../../../src/features/config/index.ts";
import { joinRoles } from "../../../src/features/join-roles/index.ts";
import { status } from "../../../src/features/status/index.ts";

const restricted = localMap<true>("restricted");

const strip = command({
  name: "strip",
  description: "Take someone's roles, as a chargeback does",
  options: { user: option.user("Whose") },
  run: (ctx, { user }) =>
    withRolesLock(ctx, user.id, async () => {
      restricted.set(ctx, user.id, true);
      await changeRoles(ctx, user.id, ({ member }) => ({ remove: member.roles }), {
        reason: "Stripped",
        by: "restriction",
        atomic: true,
      });
      return "Stripped";
    }),
});

export const features: readonly Feature[] = [
  config,
  status,
  joinRoles,
  autoRole,
  {
    id: "restrictor",
    title: "Restrictor",
    description: "Strips roles",
    commands: [strip],
    restricts: (ctx, { id }) => restricted.get(ctx, id) === true,
  },
];
