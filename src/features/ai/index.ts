import { type Feature, postingPermissions } from "edgewise";
import { getBudgetStatus } from "./budget.ts";
import { ask, askAbout } from "./commands.ts";
import { approval } from "./components.ts";
import { answerIfAddressed } from "./events.ts";
import { answerJob } from "./jobs.ts";
import { conversations } from "./memory.ts";
import { aiSettings, featureId } from "./settings.ts";
import { isConfigured, parseSetup } from "./setup.ts";
import { aiVariables } from "./variables.ts";

export { complete } from "./complete.ts";

/** Chat with an AI that can answer questions, search the web and run commands. */
export const ai: Feature = {
  id: featureId,
  title: "AI chat",
  description: "Chat with an AI that can answer questions, search the web and run commands",
  variables: aiVariables,
  available: isConfigured,
  botPermissions: [...postingPermissions, "ReadMessageHistory", "SendMessagesInThreads"],
  commands: [ask, askAbout],
  components: [approval],
  settings: [aiSettings],
  jobs: [answerJob],
  events: { messageCreate: answerIfAddressed },
  memberData: { records: { conversations } },
  inspect: (ctx) => void parseSetup(ctx.config),
  status: getBudgetStatus,
};
