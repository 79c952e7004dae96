import * as z from "zod";
import {
  type Command,
  command,
  type GuildContext,
  getChannelLocation,
  isDiscordBlock,
  job,
  type MemberContext,
  type Message,
  option,
  registerServerCommands,
  reportFailure,
  staggerAcrossGuilds,
  UserError,
} from "../../framework/index.ts";
import { admitCommand } from "./admission.ts";
import { commandFields, commandName } from "./blocks/triggers.ts";
import { type Entry, openBook } from "./book.ts";
import type { Happening } from "./happening.ts";
import { carryOn, end, takeTurn, withRunLock } from "./runner.ts";
import { serversWithCommands } from "./store.ts";
import { voiceOf } from "./voice.ts";

const maxTextLength = 2000;

/** The slash commands that this server's rules declare. */
export async function ownCommands(ctx: GuildContext): Promise<Command[]> {
  const entries = (await openBook(ctx)).get("command") ?? [];
  const fields = z.object(commandFields);
  return entries.map((entry) => {
    const { name, description, prompt, private: isPrivate } = fields.parse(entry.saved.rule.trigger);
    const check = (caller: MemberContext): void => {
      if (entry.passes(happeningOf(caller))) return;
      throw new UserError("This server's admins have limited who can use that, or where.");
    };
    const shared = { name: commandName(name), description, private: isPrivate, check };
    if (prompt === undefined) return command({ ...shared, run: (caller) => answer(caller, entry) });
    const options = { text: option.string(prompt, { max: maxTextLength }) };
    return command({ ...shared, options, run: (caller, { text }) => answer(caller, entry, text) });
  });
}

function happeningOf(ctx: MemberContext, text?: string): Happening {
  const { user, channel } = ctx;
  return { trigger: "command", user, ...getChannelLocation(channel), text, voice: voiceOf(ctx, user.id, Date.now()) };
}

/** Runs the rule up to its first reply, which becomes the command's response. The job runs the remaining steps. */
async function answer(ctx: MemberContext, { saved }: Entry, text?: string): Promise<Message> {
  const { t } = ctx;
  const state = admitCommand(ctx, saved, happeningOf(ctx, text));
  return withRunLock(ctx, state.id, async () => {
    // Schedule the job first, so that the run survives a restart. It waits for the lock that we hold.
    await carryOn.schedule(ctx, { id: state.id }).catch((error: unknown) => {
      end(ctx, state, "failed");
      throw error;
    });
    const turn = await takeTurn(ctx, state.id, { attempt: 1, wantsAnswer: true }).catch((error: unknown) => {
      // The job retries transient failures. But if Discord has blocked the bot, that can last an hour, so give up.
      if (!isDiscordBlock(error)) return undefined;
      end(ctx, state, "failed", reportFailure(ctx, error));
      throw error;
    });
    if (turn?.problem) throw new UserError("That did not work. Tell an admin: {problem}", { problem: turn.problem });
    return turn?.answer ?? { content: turn && !turn.next ? t("Done.") : t("I'm on it."), private: true };
  });
}

/** Cron also runs this, to repair the commands after a restore or after another program overwrote them. */
export const registerCommands = job({
  name: "rules.register",
  payload: z.object({}),
  plan: async ({ db }) => staggerAcrossGuilds(await serversWithCommands(db)),
  run: (ctx) => registerServerCommands(ctx),
});
