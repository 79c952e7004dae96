import { type Feature, isHumanMessage } from "edgewise";
import { onCommandEdit, onCommandMessage } from "./events.ts";
import { answerCommandJob, removeAnswerJob, replyPermissions } from "./jobs.ts";
import { isCommand } from "./prefix.ts";
import { featureId, prefixSettings } from "./settings.ts";

export { getPrefix, stripPrefix } from "./prefix.ts";

/** Run commands with a prefix, such as !play, or by mentioning the bot. */
export const prefixCommands: Feature = {
  id: featureId,
  title: "Prefix commands",
  description: "Run commands with a prefix, such as !play, or by mentioning the bot",
  botPermissions: [...replyPermissions, "SendMessagesInThreads"],
  settings: [prefixSettings],
  jobs: [answerCommandJob, removeAnswerJob],
  claims: (ctx, message) => isHumanMessage(message) && isCommand(ctx, message.content, message.replyTo !== null),
  events: { messageCreate: onCommandMessage, messageUpdate: onCommandEdit },
};
