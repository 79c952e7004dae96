import {
  type CommandResult,
  type GuildContext,
  hour,
  job,
  localMap,
  type Permission,
  postingPermissions,
  reportFailure,
  second,
  sendMessage,
  snowflake,
  tryOrLog,
} from "edgewise";
import { actAs, formatPrefixUsage, type Route, runOnBehalf } from "edgewise/commands";
import { isRefusal } from "edgewise/errors";
import { assertBotHasPermissions } from "edgewise/members";
import {
  attachmentSchema,
  buildChannelFailure,
  discardMessage,
  hideFormBehindButton,
  isLater,
  ReplyStream,
  toMessage,
} from "edgewise/messages";
import * as z from "zod";
import { parseInput } from "./input.ts";
import { askCommand, getPrefix, resolveCall } from "./prefix.ts";
import { whileTyping } from "./typing.ts";

export const replyPermissions: readonly Permission[] = [...postingPermissions, "ReadMessageHistory"];
const timeToRead = 15 * second;

const messageLocation = z.object({ id: snowflake, channelId: snowflake });
const commandMessage = messageLocation.extend({
  userId: snowflake,
  content: z.string(),
  files: z.array(attachmentSchema),
});
type CommandMessage = z.output<typeof commandMessage>;

interface HandledMessage {
  readonly content: string;
  /** A handler with side effects has started, so neither an edit nor a retry may run this message again. */
  readonly hasActed?: boolean;
  readonly isAnswered?: boolean;
  readonly isWarned?: boolean;
}

/** By message ID. Each edit is a new run of the job, so steps cannot hold this. It outlasts the hour for edits. */
export const handledMessages = localMap<HandledMessage>("typed.attempts", { lifetime: 2 * hour });

/** A job, so that a slow command holds up no other. It is not a `replyJob`, which answers a message only once. */
export const answerCommandJob = job({
  name: "typed.answer",
  // A command should fail now, and not run an hour later.
  runsWhileBlocked: true,
  payload: commandMessage,
  key: ({ id }) => id,
  // Reply jobs take this lock too, so an edit waits for an answer that is still being written.
  run: (ctx, message) => ctx.lock(`reply/${message.id}`, async () => void (await tryOrLog(ctx, answer(ctx, message)))),
});

export const removeAnswerJob = job({
  name: "typed.remove",
  payload: messageLocation,
  key: ({ id }) => id,
  run: discardMessage,
});

async function answer(ctx: GuildContext, message: CommandMessage): Promise<void> {
  const { id, channelId, userId, content } = message;
  const stream = new ReplyStream(ctx, { id, channelId, userId });
  const earlier = handledMessages.get(ctx, id);
  if (earlier?.content === content && earlier.isAnswered) return;
  if (earlier?.hasActed) return declineRepeat(ctx, message, earlier);
  const call = await resolveCall(ctx, content);
  if (!call) return;
  handledMessages.set(ctx, id, { content });
  if (!call.route) {
    const names = formatNames(call.group.commands);
    await stream.replace({ content: ctx.t("Add one of these subcommands: {names}.", { names }) });
    return;
  }

  const { route, result, hasRun } = await whileTyping(ctx, channelId, runOrAsk(ctx, message, call));
  if (isLater(result)) {
    await stream.clear();
    await result.later({ ...stream.origin, private: route.command.private });
  } else {
    const reply =
      typeof result !== "string" && "modal" in result ? hideFormBehindButton(ctx, userId, result) : toMessage(result);
    const answerId = await stream.replace(reply);
    if (hasRun && route.command.prefix?.vanishes) {
      await removeAnswerJob.schedule(ctx, { id: answerId, channelId }, new Date(Date.now() + timeToRead));
      await discardMessage(ctx, message);
    }
  }
  handledMessages.set(ctx, id, { ...handledMessages.get(ctx, id), content, isAnswered: true });
}

interface Outcome {
  readonly route: Route;
  readonly result: CommandResult;
  readonly hasRun: boolean;
  readonly isRefused?: boolean;
}

/** Passes a refused command on to the AI if it may be a question, like "@bot play chess" outside a voice channel. */
async function runOrAsk(
  ctx: GuildContext,
  message: CommandMessage,
  { route, text, orQuestion }: { route: Route; text: string; orQuestion?: string },
): Promise<Outcome> {
  const outcome = await run(ctx, message, route, text);
  const ask = ctx.bot.commands.get(askCommand);
  return outcome.isRefused && orQuestion && ask ? run(ctx, message, ask, orQuestion) : outcome;
}

/** Runs the command. If it fails, the result is the message that tells the member why. */
async function run(
  ctx: GuildContext,
  { id, channelId, userId, content, files }: CommandMessage,
  route: Route,
  text: string,
): Promise<Outcome> {
  const { command, name } = route;
  const isRepeatable = command.prefix?.repeatable || (typeof command.tool === "object" && "readOnly" in command.tool);
  const progress = { stage: "guards" };
  const tracked: Route["command"] = {
    ...command,
    run(caller, args) {
      progress.stage = "handler";
      handledMessages.set(ctx, id, { content, hasActed: !isRepeatable });
      return command.run(caller, args);
    },
  };
  const finish = (outcome: string): void => {
    ctx.tally.add({ kind: "command", name, outcome });
    ctx.log.info("Prefix command", { name, userId, outcome });
  };

  try {
    const member = await actAs(ctx, { userId, channelId, id });
    assertBotHasPermissions(member.botPermissions, replyPermissions, member.channel);
    const result = await runOnBehalf(member, { ...route, command: tracked }, async () => {
      progress.stage = "arguments";
      const input = await parseInput(member, route, text, files);
      progress.stage = "cooldown";
      return input;
    });
    finish("answered");
    return { route, result, hasRun: true };
  } catch (error) {
    finish(isRefusal(error) ? "refused" : "failed");
    if (!isRefusal(error)) return { route, result: buildChannelFailure(ctx, userId, error), hasRun: false };
    if (command.prefix?.refusesFirst) handledMessages.set(ctx, id, { content });
    const lines = [reportFailure(ctx, error)];
    if (progress.stage === "arguments") {
      lines.push(ctx.t("Usage: `{usage}`", { usage: `${getPrefix(ctx) ?? ""}${formatPrefixUsage(route)}` }));
      // A misspelled subcommand, as in `!stock by AAPL`, ends up as an argument of the group's default one.
      const group = route.groups.at(-1);
      if (group?.prefix?.default === command.name) {
        const names = formatNames(group.commands.filter((other) => other.name !== command.name));
        lines.push(ctx.t("Other subcommands: {names}", { names }));
      }
    }
    // Whatever a private command's handler says is for the member alone, even a refusal.
    const result = { content: lines.join("\n"), private: command.private && progress.stage === "handler" };
    return { route, result, hasRun: false, isRefused: true };
  }
}

function formatNames(commands: readonly { name: string }[]): string {
  return commands.map(({ name }) => `\`${name}\``).join(", ");
}

async function declineRepeat(
  ctx: GuildContext,
  { id, channelId }: CommandMessage,
  earlier: HandledMessage,
): Promise<void> {
  if (earlier.isWarned) return;
  handledMessages.set(ctx, id, { ...earlier, isWarned: true });
  const content = earlier.isAnswered
    ? ctx.t("That command has already run, so editing the message has no effect. Send a new message instead.")
    : ctx.t("I was interrupted while doing that. Check whether it worked, and try again if it didn't.");
  await sendMessage(ctx, channelId, content, { replyTo: id });
}
