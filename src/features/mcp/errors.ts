import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { DiscordError, UserError } from "edgewise";

const closedDms = "That user doesn't accept direct messages from the bot. Message them in a channel instead.";

const advice: Readonly<Partial<Record<number, string>>> = {
  [Code.MissingPermissions]:
    "The bot is missing a permission, or its role is too low to manage that role or member. Ask a server admin to fix it.",
  [Code.MissingAccess]: "The bot can't access that channel. Ask a server admin to give it View Channel there.",
  [Code.UnknownMessage]: "That message isn't in this channel. Use get_recent_messages to find its ID.",
  [Code.UnknownMember]: "That user isn't in this server. Use list_members to find a member's ID.",
  [Code.UnknownRole]: "That role doesn't exist in this server. Use list_roles to find its ID.",
  [Code.UnknownEmoji]: "That emoji doesn't exist. Use a Unicode emoji, or one from list_emojis.",
  [Code.UnknownWebhook]: "That webhook doesn't exist. Use list_webhooks to find its ID.",
  [Code.UnknownInvite]: "That invite doesn't exist or has expired. Use list_invites to see the active ones.",
  [Code.InvalidWebhookToken]: "That token doesn't match the webhook. Use list_webhooks to find the right one.",
  [Code.TargetUserIsNotConnectedToVoice]: "That member isn't in a voice channel. Try again once they've joined one.",
  [Code.CannotSendMessagesToThisUser]: closedDms,
  [Code.CannotSendMessagesToThisUserDueToHavingNoMutualGuilds]: closedDms,
};

/** Turns Discord's refusal into a `UserError`. The caller chose the arguments, so it is not a bug in the bot. */
export function toUserError(error: unknown, mayHaveActed: boolean): unknown {
  if (!(error instanceof DiscordError)) return error;
  if (error.uncertain && mayHaveActed) {
    return new UserError("Discord didn't confirm the request. Check whether it worked before you try again.");
  }
  const known = advice[error.code ?? 0];
  if (known) return new UserError("{problem}", { problem: known });
  if (![400, 403, 404].includes(error.status ?? 0)) return error;
  return new UserError("Discord rejected the request: {call}", { call: error.message });
}
