import {
  type Feature,
  isRestricted,
  type MemberData,
  personalData,
  postingPermissions,
  takeRole,
  UserError,
  withServerLocale,
} from "../../framework/index.ts";
import { challenges } from "./codes.ts";
import { confirmReverify, reverifyCommand } from "./commands/reverify.ts";
import { addressForm, codeButton, codeForm, emailCommand, replacedRoles, startButton } from "./components.ts";
import { announceDeadline, buildReverifyStatus, renewals, watchDeadlines } from "./jobs.ts";
import { verifications } from "./schema.ts";
import { emailSettings, featureId } from "./settings.ts";
import { findVerification } from "./store.ts";
import { emailVariables } from "./variables.ts";

const memberData: MemberData = {
  records: {
    verification: personalData.inRows(verifications.userId),
    replacedRole: personalData.inStorage(replacedRoles),
    // Not its hash, from which the code could be found without reading the email.
    codeExpiresAt: {
      read: (ctx, userId) => challenges.get(ctx, userId)?.expiresAt,
      erase: challenges.delete,
    },
  },
  warning: ({ t }) => t("You will lose the role that your email address earned, until you verify again."),
  async beforeErase(ctx) {
    const { id, member } = ctx.user;
    const verification = await findVerification(ctx, id);
    if (!verification) return;
    // Lifting a restriction gives the role back, which must then still rest on an address.
    if (await isRestricted(ctx, { id, roles: member.roles })) {
      throw new UserError("This stays while your roles are restricted. Ask the staff.");
    }
    for (const roleId of new Set([verification.roleId, replacedRoles.get(ctx, id) ?? verification.roleId])) {
      await takeRole(ctx, id, roleId, withServerLocale(ctx).t("Erased their data"));
    }
  },
};

export const email: Feature = {
  id: featureId,
  title: "Email verification",
  description: "A role for members who prove an address at your school or company",
  variables: emailVariables,
  available: (config) => emailVariables.read(config).SMTP_URL !== undefined,
  isSetUp: ({ settings }) => settings.get(emailSettings).role !== undefined,
  botPermissions: [...postingPermissions, "ManageRoles", "SendMessagesInThreads"],
  commands: [emailCommand, reverifyCommand],
  components: [startButton, codeButton, addressForm, codeForm, confirmReverify],
  settings: [emailSettings],
  jobs: [announceDeadline, watchDeadlines, renewals.job],
  memberData,
  status: buildReverifyStatus,
};
