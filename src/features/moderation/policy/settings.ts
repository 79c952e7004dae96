import { day, field, minute, second, settingsSection } from "edgewise";
import * as z from "zod";
import { assertCanEmpowerRole, describeStaffCommand, staffField } from "./staff-field.ts";
import { maxWarningAge } from "./steps.ts";
import { stepsField } from "./steps-field.ts";

export const escalationSettings = settingsSection({
  id: "moderation-escalation",
  title: "Escalation",
  description: "Automatically time out, kick or ban members who keep getting warnings",
  schema: z.object({
    steps: stepsField.default([]),
    warningLifetime: field
      .duration("Warnings expire after", {
        hint: "Older warnings stay in the history, but no longer count. Leave empty to count them for a year",
        placeholder: "30d",
        max: maxWarningAge,
      })
      .optional(),
  }),
});

export const staffSettings = settingsSection({
  id: "moderation-staff",
  title: "Staff and protected roles",
  description: "Let roles use moderation commands without Discord permissions, and protect roles from punishment",
  note: describeStaffCommand,
  schema: z.object({
    staffRoles: staffField.default([]),
    protectedRoles: field
      .roles("Protected roles", {
        hint: "I never warn, time out, kick or ban members with these roles",
        access: "staff",
        async inspectNew(roleId, { fetchHierarchy, actor }) {
          assertCanEmpowerRole(await fetchHierarchy(), roleId, actor);
        },
      })
      .default([]),
  }),
});

export const limitSettings = settingsSection({
  id: "moderation-limit",
  title: "Limit on drastic actions",
  description: "Limit the damage that a stolen moderator account can do. The server owner is never limited",
  schema: z.object({
    limit: field
      .integer("Actions per moderator", {
        hint: "Bans, unbans, kicks and purges count. A mass ban counts once per 20 users. Enter 0 for no limit",
        max: 1000,
      })
      .default(60),
    period: field
      .duration("Period", {
        hint: "How long each action counts toward the limit, such as 5m",
        min: 10 * second,
        max: day,
      })
      .default(5 * minute),
  }),
});
