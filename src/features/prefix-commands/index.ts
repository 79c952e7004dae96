import { type Feature, isHumanMessage } from "../../framework/index.ts";
import { answerTyped, neededToAnswer, removeAnswer } from "./answer.ts";
import { hearCommand, hearEdit } from "./hear.ts";
import { featureId, isCommand, typedSettings } from "./prefix.ts";

export { prefixOf } from "./prefix.ts";

export const typedCommands: Feature = {
  id: featureId,
  title: "Typed commands",
  description: "Run any command by typing it after a mention of the bot or a prefix, as in !m play",
  botPermissions: [...neededToAnswer, "SendMessagesInThreads"],
  settings: [typedSettings],
  jobs: [answerTyped, removeAnswer],
  claims: (ctx, message) => isHumanMessage(message) && isCommand(ctx, message.content, message.replyTo !== null),
  events: { messageCreate: hearCommand, messageUpdate: hearEdit },
};
