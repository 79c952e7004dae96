import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import {
  colors,
  hasDiscordCode,
  localMap,
  mention,
  minute,
  plainLine,
  sendDirectMessage,
  sendMessage,
  UserError,
  withServerLocale,
} from "edgewise";
import { DirectMessageWithheld, dmsClosedCodes } from "edgewise/messages";
import { postToLog } from "../../moderation/index.ts";
import { deleteTriggeringMessage, warnAboutForums } from "../deletion.ts";
import { parseEmoji } from "../emoji.ts";
import { input } from "../inputs.ts";
import type { Destination, Run } from "../run.ts";
import { action, type Plan, type Step } from "./block.ts";

const text = input.paragraph("Message", { placeholder: "Hello, {user.mention}!", mentions: true });

/** The ID of the run that last sent a warning DM, keyed by rule, step and member. */
const recentWarnings = localMap<string>("rules.warnings", { lifetime: minute });

async function planMessage(run: Run, template: string, destination: Destination | undefined): Promise<Plan> {
  const { ctx, t, state, event, authority, idempotencyKey: once } = run;
  const content = await run.fill(template, "markdown");
  // Only a command's first reply can be ephemeral. Later replies go by DM, so that they stay private.
  const isLatePrivate = destination?.to === "reply" && state.isPrivate && !run.answer;
  if (destination?.to === "dm" || isLatePrivate) return planDirectMessage(run, content);

  const channelId = destination?.to === "channel" ? destination.channelId : run.channelId;
  const isReply = destination?.to === "reply";
  const answer = isReply ? run.answer : undefined;
  await authority.assertPermissions(["SendMessages"], channelId, { checkBot: !answer });
  const roles = state.roles.filter((role) => authority.hasRole(role));
  for (const role of roles) await authority.assertCanPing(role, channelId);

  const pings = [...(state.mentionsUser ? [mention.user(event.user.id)] : []), ...roles.map(mention.role)];
  const message = { content: [...pings, content].join(" "), ping: { users: [event.user.id], roles } };
  const channel = mention.channel(channelId);
  return {
    summary: isReply ? t("Reply in {channel}.", { channel }) : t("Send a message to {channel}.", { channel }),
    preview: message.content,
    async perform() {
      const replyTo = isReply ? event.messageId : undefined;
      if (answer) answer(message);
      else await sendMessage(ctx, channelId, message, { once, replyTo, publish: state.publishes });
    },
  };
}

function planDirectMessage(run: Run, content: string): Plan {
  const { ctx, t, event, authority, idempotencyKey: once } = run;
  // The bot may be in many servers, so the DM has to say which one it comes from.
  const footer = { text: withServerLocale(ctx).t("Sent from {server}", { server: authority.hierarchy.server.name }) };
  const priority = event.trigger === "command" ? "requested" : "bulk";
  return {
    summary: t("Send the member a DM."),
    preview: content,
    async perform() {
      if (!claimWarning(run)) return t("No DM was sent because they received the same one less than a minute ago.");
      try {
        const embeds = [{ description: content.trim() || "…", footer, color: colors.neutral }];
        await sendDirectMessage(ctx, event.user.id, { embeds }, { once, priority });
        return undefined;
      } catch (error) {
        if (error instanceof DirectMessageWithheld) return t(error.message, error.values);
        if (!hasDiscordCode(error, ...dmsClosedCodes)) throw error;
        return t("No DM was sent because their DMs are closed.");
      }
    },
  };
}

/**
 * A rule that deletes or punishes sends one DM for a whole burst of messages. Returns false if another run has sent it.
 */
function claimWarning({ ctx, state, event }: Run): boolean {
  if (!state.protects) return true;
  const key = `${state.ruleId}/${state.done.length}/${event.user.id}`;
  const sender = recentWarnings.get(ctx, key);
  if (sender === undefined) recentWarnings.set(ctx, key, state.id);
  return sender === undefined || sender === state.id;
}

export const messageActions: readonly Step[] = [
  action({
    type: "send",
    effect: "message",
    label: "Send message",
    description: "Posts in the channel where the rule was triggered, unless a modifier sends it elsewhere",
    destination: "needs",
    fields: { text },
    plan(run, values) {
      const usual = run.event.trigger === "command" ? ({ to: "reply" } as const) : undefined;
      return planMessage(run, values.text, run.state.destination ?? usual);
    },
  }),
  action({
    type: "reply",
    effect: "message",
    label: "Reply",
    description: "Replies to the message or command",
    triggers: ["message", "reaction", "reaction_remove", "command"],
    fields: { text },
    plan: (run, values) => planMessage(run, values.text, { to: "reply" }),
  }),
  action({
    type: "dm",
    effect: "message",
    label: "Send DM",
    description: "Sends the member a direct message. The rule continues even if their DMs are closed",
    fields: { text },
    plan: (run, values) => planMessage(run, values.text, { to: "dm" }),
  }),
  action({
    type: "delete_message",
    effect: "deletion",
    label: "Delete message",
    description: "Deletes the message that was posted or reacted to",
    triggers: ["message", "reaction", "reaction_remove"],
    permissions: ["ManageMessages"],
    warn: warnAboutForums,
    async plan(run) {
      await run.authority.assertPermissions(["ManageMessages"], run.channelId);
      return { summary: run.t("Delete the message."), perform: () => deleteTriggeringMessage(run) };
    },
  }),
  action({
    type: "react",
    effect: "message",
    label: "React",
    description: "Adds a reaction to the message",
    triggers: ["message", "reaction", "reaction_remove"],
    permissions: ["AddReactions", "ReadMessageHistory"],
    fields: { emoji: input.line("Emoji", { placeholder: "👍", mentions: true, parse: parseEmoji }) },
    async plan({ ctx, t, authority, channelId, event: { messageId = "" } }, { emoji }) {
      await authority.assertPermissions(["AddReactions", "ReadMessageHistory"], channelId);
      const { id, name } = parseEmoji(emoji);
      return {
        summary: t("React with {emoji}.", { emoji }),
        async perform() {
          try {
            await ctx.discord.channels.addMessageReaction(channelId, messageId, id ? `${name}:${id}` : name);
          } catch (error) {
            if (!hasDiscordCode(error, Code.UnknownEmoji)) throw error;
            throw new UserError("Discord doesn't recognize the emoji {emoji}. Choose another one.", { emoji });
          }
        },
      };
    },
  }),
  action({
    type: "log",
    effect: "message",
    label: "Log entry",
    description: "Adds an entry to the rule's recent runs, and to the moderation log channel if you have one",
    fields: { text: input.paragraph("Entry", { max: 1000, mentions: true }) },
    async plan(run, values) {
      const { ctx, t, state, idempotencyKey: once } = run;
      const description = (await run.fill(values.text, "embed")).trim() || "…";
      const title = withServerLocale(ctx).t("Rule: {name}", { name: plainLine(state.rule.name) });
      const embeds = [{ title, description, color: colors.neutral }];
      return {
        summary: t("Post a log entry."),
        preview: description,
        perform: async () => (await postToLog(ctx, { embeds }, once)) ?? t("Logged: {entry}", { entry: description }),
      };
    },
  }),
];
