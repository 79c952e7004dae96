import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { DiscordError, UserError } from "../../framework/index.ts";

const closedDms = "That user takes no direct messages from the bot. Write to them in a channel instead.";

const advice: Readonly<Partial<Record<number, string>>> = {
  [Code.MissingPermissions]:
    "The bot lacks a permission for that, or its role is not above the role or member. A server admin must fix that.",
  [Code.MissingAccess]: "The bot has no access to that. A server admin must give it View Channel there.",
  [Code.UnknownMessage]: "That channel has no such message. Read its messages to get the id.",
  [Code.UnknownMember]: "That user is not in this server. list_members shows who is.",
  [Code.UnknownRole]: "This server has no such role. list_roles gives the ids.",
  [Code.UnknownEmoji]: "There is no such emoji. Give a Unicode emoji, or one from list_emojis.",
  [Code.UnknownWebhook]: "There is no such webhook. list_webhooks gives the ids.",
  [Code.UnknownInvite]: "That invite does not exist, or has expired. list_invites gives the codes.",
  [Code.InvalidWebhookToken]: "That is not this webhook's token. list_webhooks gives it.",
  [Code.TargetUserIsNotConnectedToVoice]: "That member is not in a voice channel.",
  [Code.CannotSendMessagesToThisUser]: closedDms,
  [Code.CannotSendMessagesToThisUserDueToHavingNoMutualGuilds]: closedDms,
};

/** Turns Discord's refusal into a `UserError`. The caller chose the arguments, so it is not a bug in the bot. */
export function toUserError(error: unknown, mayHaveActed: boolean): unknown {
  if (!(error instanceof DiscordError)) return error;
  if (error.uncertain && mayHaveActed) {
    return new UserError("Discord did not say whether that worked. Check before you repeat it.");
  }
  const known = advice[error.code ?? 0];
  if (known) return new UserError("{problem}", { problem: known });
  if (![400, 403, 404].includes(error.status ?? 0)) return error;
  return new UserError("Discord refused {call}", { call: error.message });
}
