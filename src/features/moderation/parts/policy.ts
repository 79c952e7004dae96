import { type Feature, isInServer, personalData } from "edgewise";
import { finishEscalation, firedSteps } from "../policy/escalation.ts";
import { escalationSettings, limitSettings, staffSettings } from "../policy/settings.ts";
import { buildStaffStatus, registerStaffCommand, syncStaffCommand } from "../policy/staff-command.ts";
import { listGrantedRoutes } from "../policy/staff-field.ts";

export { isProtected } from "../policy/protection.ts";

export const policyPart: Partial<Feature> = {
  settings: [escalationSettings, staffSettings, limitSettings],
  jobs: [finishEscalation, registerStaffCommand],
  grants: (ctx) =>
    ctx.settings.get(staffSettings).staffRoles.map((role) => ({
      roleId: role.roleId,
      commands: listGrantedRoutes(ctx, role).map(({ name }) => name),
    })),
  settingsChanged: syncStaffCommand,
  // A settings file or a restore changes the settings without that call, so the next command catches up.
  hooks: { after: (ctx) => (isInServer(ctx) ? syncStaffCommand(ctx) : undefined) },
  status: buildStaffStatus,
  memberData: {
    records: {
      escalation: personalData.inPersisted(firedSteps, { kept: "Members can't delete their moderation history." }),
    },
  },
};
