import {
  type APIApplicationCommandOptionChoice,
  InteractionResponseType,
  InteractionType,
} from "discord-api-types/v10";
import { isAllowedGuild } from "../../platform/config.ts";
import { withQueryCount } from "../../platform/database/client.ts";
import { parseCommandCall } from "../commands/route.ts";
import { buildSuggestions, runCommand } from "../commands/run.ts";
import { findInvokedRoute } from "../commands/server-commands.ts";
import { findBuiltInRoute } from "../commands/staff-command.ts";
import { runComponent } from "../components/component.ts";
import { parseComponentName } from "../components/custom-id.ts";
import { type AppContext, type CallerContext, type GuildContext, isInServer } from "../context.ts";
import { reportFailure, tryOrLog } from "../errors/failure.ts";
import { UserError } from "../errors/user-error.ts";
import { withoutDeletedDefaults } from "../forms/deleted-defaults.ts";
import { noteInteraction } from "../guards/fetch-hierarchy.ts";
import { loadGuild } from "../load-guild.ts";
import { checkMembership, isRemoved } from "../removal/membership.ts";
import { type Answer, buildAnswer } from "../replies/answer.ts";
import { buildDeferral } from "../replies/deferral.ts";
import { isLater, type LaterReply } from "../replies/reply.ts";
import type { Origin } from "../replies/reply-stream.ts";
import { formOffers } from "../replies/reveal.ts";
import { localMap } from "../storage/local.ts";
import { minute } from "../text/duration.ts";
import type { Interaction } from "./interaction.ts";

/** Stops replayed requests. An entry outlasts the signature, which is valid for five minutes around its timestamp. */
const seen = localMap<true>("seen-interactions", { lifetime: 11 * minute });

/** The context with this interaction's log fields and language. */
export function buildInteractionContext<Context extends AppContext>(
  ctx: Context,
  { id, guild_id, locale }: Interaction,
): Context {
  return { ...ctx, log: ctx.log.with({ interactionId: id, guildId: guild_id }), t: ctx.t.forLocale(locale) };
}

/** Returns the ID of the server whose object must answer, or `undefined` if the Worker can answer itself. */
export function findTargetServer({ bot, config }: AppContext, interaction: Interaction): string | undefined {
  const { guild_id: guildId } = interaction;
  if (guildId !== undefined && !isAllowedGuild(config, guildId)) {
    throw new UserError("This bot is private and isn't enabled for this server.");
  }
  // A server's own command may have the name of a stateless one.
  if (interaction.type !== InteractionType.ApplicationCommand || interaction.data.guild_id) return guildId;
  return bot.commands.get(parseCommandCall(interaction.data).name)?.command.scope === "stateless" ? undefined : guildId;
}

export function answerInWorker(app: AppContext, interaction: Interaction): Promise<Answer> {
  return answerAndLog(app, interaction, () => route(withCaller(app, interaction), interaction));
}

export function answerInGuild(guild: GuildContext, interaction: Interaction): Promise<Answer> {
  const ctx = buildInteractionContext(guild, interaction);
  noteInteraction(ctx, interaction);
  return answerAndLog(ctx, interaction, async () => {
    // Autocomplete needs no replay check: it changes nothing, and would cost a write for every keystroke.
    if (interaction.type !== InteractionType.ApplicationCommandAutocomplete) {
      if (seen.get(ctx, interaction.id)) throw new UserError("I've already handled that request.");
      seen.set(ctx, interaction.id, true);
      // Without a companion, this is the first sign that the bot has been added again.
      if (isRemoved(ctx)) await tryOrLog(ctx, checkMembership(ctx));
    }
    if (interaction.guild_locale) ctx.settings.noteDiscordLocale(interaction.guild_locale);
    await loadGuild(ctx);
    const answer = await route(withCaller(ctx, interaction), interaction);
    const { response } = answer;
    if (response.type !== InteractionResponseType.Modal) return answer;
    return buildAnswer({ modal: await withoutDeletedDefaults(ctx, response.data) });
  });
}

export function buildFailureAnswer(ctx: AppContext, interaction: Interaction, error: unknown): Answer {
  const content = reportFailure(ctx, error);
  if (interaction.type === InteractionType.ApplicationCommandAutocomplete) return buildChoicesAnswer([]);
  return buildAnswer({ content, private: true });
}

async function answerAndLog(
  ctx: AppContext | GuildContext,
  interaction: Interaction,
  answer: () => Promise<Answer>,
): Promise<Answer> {
  const startedAt = Date.now();
  const count = { queries: 0 };
  const { data } = interaction;
  const invoked = "custom_id" in data ? parseComponentName(data.custom_id) : parseCommandCall(data).name;
  const name = findBuiltInRoute(ctx.bot, invoked)?.name ?? invoked;
  const isKeystroke = interaction.type === InteractionType.ApplicationCommandAutocomplete;
  const finish = (outcome: string): void => {
    const kind = "custom_id" in data ? "component" : "command";
    // Count only declared names, which limits the number of metric series.
    const isDeclared = (kind === "command" ? ctx.bot.commands : ctx.bot.components).has(name);
    if ("tally" in ctx && isDeclared && !isKeystroke) ctx.tally.add({ kind, name, outcome });
    // These change nothing, and logging them would add a quarter to the CPU time of a `/ping`.
    const isTrivial = isKeystroke || (!("tally" in ctx) && outcome === "answered");
    ctx.log[isTrivial ? "debug" : "info"]("Interaction", {
      kind,
      name,
      userId: interaction.user.id,
      outcome,
      queries: count.queries,
      milliseconds: Date.now() - startedAt,
    });
  };
  try {
    // The Worker has no database, and so no queries to count.
    const answered = await ("db" in ctx ? withQueryCount(count, answer) : answer());
    finish("answered");
    return answered;
  } catch (error) {
    finish(error instanceof UserError ? "refused" : "failed");
    return buildFailureAnswer(ctx, interaction, error);
  }
}

function withCaller(ctx: AppContext, { guild_id, user, member, channel, app_permissions }: Interaction): CallerContext {
  return {
    ...ctx,
    guildId: guild_id,
    user: { ...user, member },
    channel,
    permissions: BigInt(member?.permissions ?? 0),
    botPermissions: BigInt(app_permissions),
  };
}

async function route(ctx: CallerContext, interaction: Interaction): Promise<Answer> {
  if (interaction.type === InteractionType.MessageComponent || interaction.type === InteractionType.ModalSubmit) {
    if (!isInServer(ctx)) throw new UserError("That only works in a server.");
    const wasOpenedByButton =
      interaction.type === InteractionType.ModalSubmit && formOffers.get(ctx, interaction.message?.id ?? "");
    const request = wasOpenedByButton ? { ...interaction, message: undefined } : interaction;
    const reply = await runComponent(ctx, request);
    if (!isLater(reply)) return buildAnswer(reply, request.message !== undefined);
    const isPrivate = ctx.bot.components.get(parseComponentName(interaction.data.custom_id))?.component.private;
    return answerLater(ctx, interaction, reply, { private: isPrivate, isNewMessage: isPrivate });
  }
  const call = parseCommandCall(interaction.data);
  const found = await findInvokedRoute(ctx, call.name, interaction.data.guild_id !== undefined);
  if (!found) throw new UserError("That command no longer exists. Use `/help` to see the available commands.");
  if (interaction.type === InteractionType.ApplicationCommandAutocomplete) {
    return buildChoicesAnswer(isInServer(ctx) ? await buildSuggestions(ctx, found, call) : []);
  }
  const result = await runCommand(ctx, found, call);
  if (!isLater(result)) return buildAnswer(result);
  return answerLater(ctx, interaction, result, { private: found.command.private });
}

async function answerLater(
  ctx: AppContext,
  interaction: Interaction,
  reply: LaterReply,
  placement: Pick<Origin, "private" | "isNewMessage">,
): Promise<Answer> {
  const { id, token, locale, user, channel } = interaction;
  await reply.later({ id, token, locale, userId: user.id, channelId: channel.id, ...placement });
  return { response: buildDeferral(ctx.bot, interaction) };
}

function buildChoicesAnswer(choices: APIApplicationCommandOptionChoice[]): Answer {
  return { response: { type: InteractionResponseType.ApplicationCommandAutocompleteResult, data: { choices } } };
}
