import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { classifyDatabaseError } from "../../platform/database/client.ts";
import { ForeignDatabaseError } from "../../platform/database/installation.ts";
import { type DiscordBlock, DiscordError } from "../../platform/discord/errors.ts";
import { UpstreamError } from "../../platform/external/fetch.ts";
import type { AppContext } from "../context.ts";
import type { Translate } from "../services/translate.ts";
import { plainLine } from "../text/markdown.ts";
import { wasInterrupted } from "./transient.ts";
import { DisplayableError, UserError } from "./user-error.ts";

/** Logs an error at the right level, and returns what to tell the user. Raw error text never reaches them. */
export function reportFailure({ t, log }: Pick<AppContext, "t" | "log">, error: unknown): string {
  if (error instanceof DisplayableError) return t(error.message, error.values);

  const advice = describeFailure(t, error);
  if (advice !== undefined) {
    log.warn("An outside service failed", { error });
    return advice;
  }

  const reference = crypto.randomUUID().slice(0, 8);
  log.error("Unexpected failure", { reference, error });
  return t(
    "Something went wrong on my side. If it happens again, give the bot's operator this reference: `{reference}`",
    {
      reference,
    },
  );
}

/** Awaits work whose failure must not stop the rest. If it fails, the error is logged and the result is `false`. */
export async function tryOrLog(ctx: Pick<AppContext, "t" | "log">, step: Promise<unknown>): Promise<boolean> {
  try {
    await step;
    return true;
  } catch (error) {
    reportFailure(ctx, error);
    return false;
  }
}

/** Puts a label, such as the name of an option or field, before a `UserError`. Other errors are returned unchanged. */
export function prefixError(t: Translate, label: string, error: unknown): unknown {
  if (!(error instanceof UserError)) return error;
  return new UserError("**{label}**: {problem}", { label, problem: t(error.message, error.values) });
}

function describeFailure(t: Translate, error: unknown): string | undefined {
  if (error instanceof DiscordError) return describeDiscordError(t, error);
  if (error instanceof UpstreamError) return describeUpstreamError(t, error);
  if (error instanceof ForeignDatabaseError) {
    return t("My database belongs to another bot. Ask my operator to give me one of my own in `DATABASE_URL`.");
  }
  if (wasInterrupted(error)) {
    return t("I was interrupted while doing that. Check whether it took effect, and try again if not.");
  }
  switch (classifyDatabaseError(error)) {
    case "unreachable":
      return t("I can't reach my database right now. Try again in a minute.");
    case "unmigrated":
      return t("My database is out of date. Ask my operator to run `edgewise migrate`.");
    default:
      return undefined;
  }
}

function describeUpstreamError(t: Translate, { problem, status, ...error }: UpstreamError): string {
  const service = plainLine(t.declared(error.service));
  if (problem === "too-large") return t("{service} sent more than I can take. Try something smaller.", { service });
  if (problem === "bad-content") return t("I can't make sense of what {service} sent. Try again later.", { service });
  if (status === undefined || status === 429 || status >= 500) {
    return t("{service} is not answering properly. Try again in a minute.", { service });
  }
  return t("{service} refused my request (HTTP {status}). Its address or key may be wrong.", { service, status });
}

/** What to tell users while Discord refuses all of the bot's calls. */
export function describeDiscordBlock(t: Translate, { reason }: DiscordBlock): string {
  return reason === "ip-ban"
    ? t(
        "Discord has temporarily blocked the IP address that I run from, which can last an hour or more. Please try again later. Scheduled work will resume by itself.",
      )
    : t(
        "Discord rejects my token. Ask whoever hosts this bot to update `DISCORD_TOKEN`. Scheduled work will then resume by itself.",
      );
}

function describeDiscordError(t: Translate, { code, status, block }: DiscordError): string | undefined {
  if (block) return describeDiscordBlock(t, block);
  switch (code) {
    case Code.MissingPermissions:
      return t("Discord won't let me do that. Give my role the permission, and move it above the roles involved.");
    case Code.MissingAccess:
      return t("I can't see that channel. Give my role View Channel there. In a private thread, mention me first.");
    case Code.TwoFactorAuthenticationIsRequired:
      return t(
        "This server requires two-factor authentication to moderate. My owner must turn it on for their account.",
      );
    case Code.UnknownChannel:
      return t("That channel no longer exists. Choose another.");
    case Code.UnknownRole:
      return t("That role no longer exists. Choose another.");
    case Code.UnknownMessage:
      return t("That message has been deleted.");
    case Code.UnknownMember:
      return t("That person is not in this server.");
    case Code.UnknownUser:
      return t("Discord knows nobody with that id. Check it and try again.");
    case Code.CannotSendMessagesToThisUser:
    case Code.CannotSendMessagesToThisUserDueToHavingNoMutualGuilds:
      return t("That person does not take direct messages from me.");
    case Code.MessageWasBlockedByAutomaticModeration:
      return t("This server's AutoMod blocked that. An admin can exempt my role in Server Settings → AutoMod.");
    case Code.MessageBlockedByHarmfulLinksFilter:
      return t("Discord blocked that, because it holds a link that Discord takes for harmful.");
    case Code.AccessToFileUploadsHasBeenLimitedForThisGuild:
      return t("Discord allows no uploads in this server for now. An admin can ask Discord's support why.");
    case Code.ReactionWasBlocked:
      return t("I can't react to that message, because its author has blocked me.");
    case Code.MaximumNumberOfReactionsReached:
      return t("That message has as many different reactions as Discord allows.");
    case Code.InvalidActionOnArchivedThread:
    case Code.ThreadLocked:
      return t("That thread is archived or locked. Open it again, or use another channel.");
    case Code.MaximumNumberOfGuildChannelsReached:
      return t("This server has no room for another channel. An admin must delete one.");
    case Code.MaximumNumberOfNonGuildMemberBansHasBeenExceeded:
      return t("Discord allows this server no more bans of people who are not members for now. Try again later.");
    // Discord drops an interaction, and with it the webhook, when a deferral reaches it too late.
    case Code.UnknownWebhook:
      return t("I was interrupted while doing that. Check whether it took effect, and try again if not.");
    case Code.UnknownGuild:
      return t("I am not a member of this server. Ask an admin to invite me again.");
  }
  if (status === 401) return t("Discord rejects my token. Ask my operator to check `DISCORD_TOKEN`.");
  if (status === 429 || code === Code.OpeningDirectMessagesTooFast)
    return t("Discord is asking me to slow down. Try again in a minute.");
  // A 403 with no code is a page from Discord's firewall.
  if (status === undefined || status >= 500 || (status === 403 && code === 0))
    return t("Discord is not answering properly. Try again in a minute.");
  return undefined;
}
