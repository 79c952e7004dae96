import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { classifyDatabaseError } from "../../platform/database/client.ts";
import { ForeignDatabaseError } from "../../platform/database/foreign-database-error.ts";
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
    "Something went wrong on my end. If it happens again, give this reference to whoever hosts this bot: `{reference}`",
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
    return t(
      "My database is being used by another bot. Ask whoever hosts this bot to set `DATABASE_URL` to a separate database.",
    );
  }
  if (wasInterrupted(error)) {
    return t("I was interrupted while doing that. Check whether it worked, and try again if it didn't.");
  }
  switch (classifyDatabaseError(error)) {
    case "unreachable":
      return t("I can't reach my database right now. Try again in a minute.");
    case "unmigrated":
      return t("My database needs an update. Ask whoever hosts this bot to run `edgewise migrate`.");
    default:
      return undefined;
  }
}

function describeUpstreamError(t: Translate, { problem, status, ...error }: UpstreamError): string {
  const service = plainLine(t.declared(error.service));
  if (problem === "too-large")
    return t("{service} sent a response that's too large for me to handle. Try requesting something smaller.", {
      service,
    });
  if (problem === "bad-content") return t("{service} sent a response I couldn't read. Try again later.", { service });
  if (status === undefined || status === 429 || status >= 500) {
    return t("{service} is having issues right now. Try again in a minute.", { service });
  }
  return t("{service} rejected my request (HTTP {status}). The URL or API key may be wrong.", { service, status });
}

/** What to tell users while Discord refuses all of the bot's calls. */
export function describeDiscordBlock(t: Translate, { reason }: DiscordBlock): string {
  return reason === "ip-ban"
    ? t(
        "Discord has temporarily blocked my IP address. The block can last an hour or more, so please try again later. Scheduled tasks will resume automatically.",
      )
    : t(
        "Discord rejected my token. Ask whoever hosts this bot to update `DISCORD_TOKEN`. Scheduled tasks will then resume automatically.",
      );
}

function describeDiscordError(t: Translate, { code, status, block }: DiscordError): string | undefined {
  if (block) return describeDiscordBlock(t, block);
  switch (code) {
    case Code.MissingPermissions:
      return t(
        "I don't have permission to do that. Check my role's permissions, and make sure my role is above the roles involved.",
      );
    case Code.MissingAccess:
      return t(
        "I can't see that channel. Give my role the View Channel permission there. If it's a private thread, mention me in it first.",
      );
    case Code.TwoFactorAuthenticationIsRequired:
      return t(
        "This server requires two-factor authentication for moderation. The bot's owner needs to enable it on their Discord account.",
      );
    case Code.UnknownChannel:
      return t("That channel no longer exists. Choose another one.");
    case Code.UnknownRole:
      return t("That role no longer exists. Choose another one.");
    case Code.UnknownMessage:
      return t("That message has been deleted.");
    case Code.UnknownMember:
      return t("That user isn't in this server.");
    case Code.UnknownUser:
      return t("I couldn't find a user with that ID. Check it and try again.");
    case Code.CannotSendMessagesToThisUser:
    case Code.CannotSendMessagesToThisUserDueToHavingNoMutualGuilds:
      return t("That user isn't accepting DMs from me.");
    case Code.MessageWasBlockedByAutomaticModeration:
      return t("This server's AutoMod blocked that. An admin can exempt my role in Server Settings → AutoMod.");
    case Code.MessageBlockedByHarmfulLinksFilter:
      return t("Discord blocked that because it flagged a link in it as harmful.");
    case Code.AccessToFileUploadsHasBeenLimitedForThisGuild:
      return t(
        "Discord has temporarily disabled file uploads in this server. An admin can contact Discord Support for details.",
      );
    case Code.ReactionWasBlocked:
      return t("I can't react to that message because its author has blocked me.");
    case Code.MaximumNumberOfReactionsReached:
      return t("That message already has the maximum number of reactions.");
    case Code.InvalidActionOnArchivedThread:
    case Code.ThreadLocked:
      return t("That thread is closed or locked. Reopen it, or use another channel.");
    case Code.MaximumNumberOfGuildChannelsReached:
      return t("This server has reached Discord's channel limit. An admin needs to delete a channel first.");
    case Code.MaximumNumberOfNonGuildMemberBansHasBeenExceeded:
      return t("This server has reached Discord's limit on banning users who aren't members. Try again later.");
    // Discord drops an interaction, and with it the webhook, when a deferral reaches it too late.
    case Code.UnknownWebhook:
      return t("I was interrupted while doing that. Check whether it worked, and try again if it didn't.");
    case Code.UnknownGuild:
      return t("I'm not a member of this server. Ask an admin to invite me again.");
  }
  if (status === 401) return t("Discord rejected my token. Ask whoever hosts this bot to check `DISCORD_TOKEN`.");
  if (status === 429 || code === Code.OpeningDirectMessagesTooFast)
    return t("Discord is rate limiting me. Try again in a minute.");
  // A 403 with no code is a page from Discord's firewall.
  if (status === undefined || status >= 500 || (status === 403 && code === 0))
    return t("Discord is having issues right now. Try again in a minute.");
  return undefined;
}
