import {
  type Command,
  command,
  type GuildContext,
  job,
  type MemberContext,
  type Message,
  option,
  reportFailure,
  UserError,
} from "edgewise";
import { registerServerCommands } from "edgewise/commands";
import { isDiscordBlock } from "edgewise/errors";
import { staggerAcrossGuilds } from "edgewise/jobs";
import { getChannelLocation } from "edgewise/messages";
import * as z from "zod";
import { admitCommandRun } from "./admission.ts";
import { commandFields, parseCommandName } from "./blocks/triggers.ts";
import { type CompiledRule, loadCompiledRules } from "./compile.ts";
import { advanceRun, endRun, runRuleJob } from "./jobs/run-rule.ts";
import { findGuildsWithCommands } from "./store.ts";
import type { TriggerEvent } from "./trigger-event.ts";
import { getVoiceInfo } from "./voice.ts";

const maxTextLength = 2000;

/** Cron also runs this, to repair the commands after a restore or after another program overwrote them. */
export const registerCommandsJob = job({
  name: "rules.register",
  plan: async ({ db }) => staggerAcrossGuilds(await findGuildsWithCommands(db)),
  run: (ctx) => registerServerCommands(ctx),
});

/** The slash commands that this server's rules declare. */
export async function listCustomCommands(ctx: GuildContext): Promise<Command[]> {
  const entries = (await loadCompiledRules(ctx)).get("command") ?? [];
  const fields = z.object(commandFields);
  return entries.map((entry) => {
    const { name, description, prompt, private: isPrivate } = fields.parse(entry.saved.rule.trigger);
    const check = (caller: MemberContext): void => {
      if (entry.passes(caller, buildCommandEvent(caller))) return;
      throw new UserError("This server's admins have restricted who can use that command, or where it can be used.");
    };
    const shared = { name: parseCommandName(name), description, private: isPrivate, check };
    if (prompt === undefined) return command({ ...shared, run: (caller) => runCustomCommand(caller, entry) });
    const options = { text: option.string(prompt, { max: maxTextLength }) };
    return command({ ...shared, options, run: (caller, { text }) => runCustomCommand(caller, entry, text) });
  });
}

function buildCommandEvent(ctx: MemberContext, text?: string): TriggerEvent {
  const voice = getVoiceInfo(ctx, ctx.user.id, Date.now());
  return { trigger: "command", user: ctx.user, ...getChannelLocation(ctx.channel), text, voice };
}

/** Runs the rule up to its first reply, which becomes the command's response. The job runs the remaining steps. */
async function runCustomCommand(ctx: MemberContext, { saved }: CompiledRule, text?: string): Promise<Message> {
  const { t } = ctx;
  const state = admitCommandRun(ctx, saved, buildCommandEvent(ctx, text));
  const progress = await runRuleJob
    .startInline(ctx, { id: state.id }, (jobCtx) =>
      advanceRun(jobCtx, state.id, { wantsAnswer: true }).catch((error: unknown) => {
        // The job retries transient failures. But if Discord has blocked the bot, that can last an hour, so give up.
        if (isDiscordBlock(error)) throw error;
        return undefined;
      }),
    )
    .catch((error: unknown) => {
      endRun(ctx, state, "failed", isDiscordBlock(error) ? reportFailure(ctx, error) : undefined);
      throw error;
    });
  const { problem, answer } = progress ?? {};
  if (problem) throw new UserError("That didn't work. Please pass this on to an admin: {problem}", { problem });
  return answer ?? { content: progress && !progress.next ? t("Done.") : t("Working on it."), private: true };
}
