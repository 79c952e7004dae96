const REFUSALS = {
  unauthorized: [401, 0, "401: Unauthorized"],
  unknownRoute: [404, 0, "404: Not Found"],
  unknownChannel: [404, 10003, "Unknown Channel"],
  unknownGuild: [404, 10004, "Unknown Guild"],
  unknownInvite: [404, 10006, "Unknown Invite"],
  unknownMember: [404, 10007, "Unknown Member"],
  unknownMessage: [404, 10008, "Unknown Message"],
  unknownOverwrite: [404, 10009, "Unknown Overwrite"],
  unknownRole: [404, 10011, "Unknown Role"],
  unknownUser: [404, 10013, "Unknown User"],
  unknownEmoji: [400, 10014, "Unknown Emoji"],
  unknownGuildEmoji: [404, 10014, "Unknown Emoji"],
  unknownWebhook: [404, 10015, "Unknown Webhook"],
  unknownBan: [404, 10026, "Unknown Ban"],
  unknownInteraction: [404, 10062, "Unknown interaction"],
  unknownVoiceState: [404, 10065, "Unknown Voice State"],
  unknownAutoModRule: [404, 0, "404: Not Found"],
  tooManyRoles: [400, 30005, "Maximum number of guild roles reached (250)"],
  tooManyWebhooks: [400, 30007, "Maximum number of webhooks reached (15)"],
  tooManyEmojis: [400, 30008, "Maximum number of emojis reached (50)"],
  tooManyReactions: [403, 30010, "Maximum number of reactions reached (20)"],
  tooManyChannels: [400, 30013, "Maximum number of guild channels reached (500)"],
  tooManyOverwrites: [400, 30060, "Maximum number of channel permission overwrites reached (1000)"],
  openingDmsTooFast: [400, 40003, "You are opening direct messages too fast"],
  quarantined: [403, 20026, "Your bot has been flagged by our anti-spam system for abusive behavior"],
  tooLarge: [413, 40005, "Request entity too large"],
  notInVoice: [400, 40032, "Target user is not connected to voice."],
  alreadyPublished: [400, 40033, "This message has already been crossposted."],
  alreadyAcknowledged: [400, 40060, "Interaction has already been acknowledged."],
  tagRequired: [400, 40067, "A tag is required to create a forum post in this channel"],
  badUserAgent: [403, 40333, "internal network error"],
  missingAccess: [403, 50001, "Missing Access"],
  notInDm: [403, 50003, "Cannot execute action on a DM channel"],
  notTheAuthor: [403, 50005, "Cannot edit a message authored by another user"],
  emptyMessage: [400, 50006, "Cannot send an empty message"],
  dmsClosed: [403, 50007, "Cannot send messages to this user"],
  notTextChannel: [400, 50008, "Cannot send messages in a non-text channel"],
  missingPermissions: [403, 50013, "Missing Permissions"],
  bulkDeleteCount: [400, 50016, "You must provide at least 2 and at most 100 messages to delete."],
  systemMessage: [403, 50021, "Cannot execute action on a system message"],
  wrongChannelType: [400, 50024, "Cannot execute action on this channel type"],
  invalidWebhookToken: [401, 50027, "Invalid Webhook Token"],
  invalidRole: [400, 50028, "Invalid Role"],
  invalidRecipient: [400, 50033, "Invalid Recipient(s)"],
  tooOldToBulkDelete: [400, 50034, "You can only bulk delete messages that are under 14 days old."],
  invalidForm: [400, 50035, "Invalid Form Body"],
  // Discord reports these as malformed requests, although a correct bot can get them.
  unknownReference: [400, 50035, "Invalid Form Body"],
  categoryFull: [400, 50035, "Invalid Form Body"],
  tooManyAutoModRules: [400, 50035, "Invalid Form Body"],
  nameNotAllowed: [400, 50035, "Invalid Form Body"],
  unverifiedEndpoint: [400, 50035, "Invalid Form Body"],
  assetTooLarge: [400, 50045, "File uploaded exceeds the maximum size"],
  invalidMessageType: [400, 50068, "Invalid message type"],
  threadArchived: [400, 50083, "Thread is archived"],
  invalidJson: [400, 50109, "The request body contains invalid JSON."],
  noMutualGuilds: [403, 50278, "Cannot send messages to this user due to having no mutual guilds"],
  replyWithoutHistory: [400, 160002, "Cannot reply without permission to read message history"],
  threadLocked: [403, 160005, "Thread is locked"],
  mentionRuleRequired: [403, 200006, "Mention Spam AutoMod rule cannot be deleted from community servers"],
  failedToBan: [400, 500000, "Failed to ban users"],
} as const;

type Refusal = keyof typeof REFUSALS;

/** Errors that always mean a malformed request, whatever the state of the server. */
const MALFORMED: ReadonlySet<Refusal> = new Set([
  "unknownRoute",
  "alreadyAcknowledged",
  "badUserAgent",
  "emptyMessage",
  "bulkDeleteCount",
  "invalidForm",
  "invalidJson",
  "tooLarge",
]);

interface FormIssue {
  path: readonly PropertyKey[];
  code?: string;
  message: string;
}

/** What Discord's API answers when it refuses a request. */
export class DiscordError extends Error {
  readonly status: number;
  readonly malformed: boolean;
  readonly body: { code: number; message: string; errors?: object };

  constructor(refusal: Refusal, issues: readonly FormIssue[] = []) {
    const [status, code, message] = REFUSALS[refusal];
    const details = issues.map((issue) => `; ${issue.path.join(".") || "body"}: ${issue.message}`);
    super(`${message} (${code})${details.join("")}`);
    this.status = status;
    this.malformed = MALFORMED.has(refusal);
    this.body = issues.length > 0 ? { code, message, errors: nest(issues) } : { code, message };
  }
}

function nest(issues: readonly FormIssue[]): object {
  const here = issues.filter(({ path }) => path.length === 0);
  const below = Map.groupBy(
    issues.filter(({ path }) => path.length > 0),
    ({ path }) => String(path[0]),
  );
  return Object.fromEntries([
    ...(here.length > 0
      ? [["_errors", here.map(({ code = "BASE_TYPE_INVALID", message }) => ({ code, message }))]]
      : []),
    ...below.entries().map(([key, group]) => [key, nest(group.map((at) => ({ ...at, path: at.path.slice(1) })))]),
  ]);
}

export function refuse(refusal: Refusal): never {
  throw new DiscordError(refusal);
}

export function invalid(path: string, message: string): never {
  throw new DiscordError("invalidForm", [{ path: path.split("."), message }]);
}

/** Discord's client would not let the user do this, so nothing reached the bot. */
export class ClientRefusal extends Error {}

export function forbid(why: string): never {
  throw new ClientRefusal(why);
}

/** The bot did not answer, or not in a way that Discord accepts. The user sees "This interaction failed". */
export class InteractionFailed extends Error {}
