import { type Feature, postingPermissions } from "edgewise";
import { emailCommand } from "./commands/email.ts";
import { confirmReverify, reverifyCommand } from "./commands/reverify.ts";
import { addressForm, codeButton, codeForm, startButton } from "./components.ts";
import { announceDeadline, buildReverifyStatus, renewals, watchDeadlines } from "./jobs.ts";
import { memberData } from "./member-data.ts";
import * as schema from "./schema.ts";
import { emailSettings, featureId } from "./settings.ts";
import { emailVariables } from "./variables.ts";

/** Give a role to members who verify a school or company email address. */
export const email: Feature = {
  id: featureId,
  title: "Email verification",
  description: "Give a role to members who verify a school or company email address",
  schema,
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
