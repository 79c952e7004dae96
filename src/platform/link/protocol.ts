// The messages between the companion and its link in the Worker. Both sides import this module, so it may import only
// zod. Companions are updated later than Workers: add kinds and optional fields freely, but never change or remove any.
import * as z from "zod";

export const PROTOCOL_VERSION = 1;

/** Cloudflare answers the ping itself and records its time, so the heartbeat does not wake the Durable Object. */
export const PING = "ping";
export const PONG = "pong";
export const PING_INTERVAL_MS = 2_000;
/** How long the active companion may stay silent before a standby replaces it. */
export const LEASE_MS = 8_000;
export const MAX_BATCH_EVENTS = 500;

const id = z.string().regex(/^\d{1,20}$/);
const count = z.int().nonnegative();
/** Milliseconds since 1970. */
const time = z.number();

const user = z.object({
  id,
  username: z.string(),
  globalName: z.string().nullable(),
  avatar: z.string().nullable(),
  bot: z.boolean(),
});

const member = z.object({
  roles: z.array(id),
  nick: z.string().nullable(),
  joinedAt: time.nullable(),
  /** Has not passed membership screening yet. */
  pending: z.boolean(),
  /** Stays set after the timeout has run out. */
  timeoutUntil: time.nullable(),
  /** The hash of their avatar in this server, if they have set one. */
  avatar: z.string().optional(),
});

const embed = z.object({
  type: z.string().optional(),
  title: z.string().optional(),
  url: z.string().optional(),
  description: z.string().optional(),
  author: z.object({ name: z.string() }).optional(),
  fields: z.array(z.object({ name: z.string(), value: z.string() })).optional(),
  footer: z.object({ text: z.string() }).optional(),
});

const component = z.object({
  type: count,
  content: z.string().optional(),
  get components() {
    return z.array(component).optional();
  },
});

const pollText = z.object({ text: z.string().nullish() });

export const forwardableParts = z.object({
  content: z.string(),
  embeds: z.array(embed).optional(),
  components: z.array(component).optional(),
  sticker_items: z.array(z.object({ id: id.optional(), name: z.string() })).optional(),
});

/**
 * The parts of a message that hold text. They keep Discord's names, so that messages from the REST API and from
 * interactions have the same shape. Older companions send only `content`.
 */
export const textParts = forwardableParts.extend({
  poll: z.object({ question: pollText, answers: z.array(z.object({ poll_media: pollText })) }).optional(),
  message_snapshots: z.array(z.object({ message: forwardableParts })).optional(),
});
export type TextParts = z.infer<typeof textParts>;

const attachment = z.object({
  id,
  filename: z.string(),
  url: z.string(),
  contentType: z.string().nullable(),
  size: count,
  /** In pixels, for an image or a video. */
  width: count.optional(),
  height: count.optional(),
});

const message = textParts.extend({
  id,
  channelId: id,
  /** Distinguishes a thread from a channel. Older companions omit it, and so may Discord. */
  channelType: count.optional(),
  /** Discord's message type: 0 is a plain message and 19 a reply; most others are notices, such as a join. */
  type: count,
  author: user,
  member: member.nullable(),
  webhook: z.boolean(),
  /** On the first message of a forum post, the post's title. */
  postTitle: z.string().optional(),
  mentions: z.array(user),
  mentionedRoles: z.array(id),
  /** Whether it pinged @everyone or @here. Older companions omit it. */
  mentionsEveryone: z.boolean().optional(),
  replyTo: z.object({ messageId: id, authorId: id.nullable() }).nullable(),
  attachments: z.array(attachment),
  /** The files of the message that this one forwards. */
  forwardedAttachments: z.array(attachment).optional(),
  /** Null if the update is not an edit, such as when a link preview is added. */
  editedAt: time.nullable(),
});

const reaction = z.object({
  userId: id,
  channelId: id,
  messageId: id,
  emoji: z.object({ id: id.nullable(), name: z.string().nullable(), animated: z.boolean() }),
});

const voiceState = z.object({
  userId: id,
  /** Null once they have left. */
  channelId: id.nullable(),
  user: user.nullable(),
  member: member.nullable(),
  muted: z.boolean(),
  deafened: z.boolean(),
});

// The next three schemas keep Discord's names, so that each one also reads the REST API's version of its object.

export const guildRole = z.object({
  id,
  name: z.string(),
  position: z.int(),
  permissions: z.string().regex(/^\d{1,40}$/),
  managed: z.boolean().optional(),
  mentionable: z.boolean().optional(),
  hoist: z.boolean().optional(),
  color: count.optional(),
});

export const guildChannel = z.object({
  id,
  type: count,
  name: z.string().nullish(),
  /** A channel's category, or a thread's parent channel. */
  parent_id: id.nullish(),
  position: z.int().optional(),
  topic: z.string().nullish(),
  nsfw: z.boolean().optional(),
  rate_limit_per_user: count.optional(),
  bitrate: count.optional(),
  user_limit: count.optional(),
  permission_overwrites: z.array(z.object({ id, type: count, allow: z.string(), deny: z.string() })).optional(),
  /** Who started the thread. */
  owner_id: id.optional(),
  thread_metadata: z.object({ archived: z.boolean(), locked: z.boolean().optional() }).optional(),
});

export const auditLogEntry = z.object({
  id,
  /** An `AuditLogEvent`. */
  action_type: count,
  /** Who did it. For AutoMod's entries, it is the member who triggered the rule. */
  user_id: id.nullable(),
  target_id: z.string().nullable(),
  reason: z.string().nullish(),
  changes: z
    .array(z.object({ key: z.string(), old_value: z.unknown().optional(), new_value: z.unknown().optional() }))
    .optional(),
  options: z.record(z.string(), z.unknown()).optional(),
  /** Not one of Discord's fields: the user with `target_id`, if they are known. */
  target: user.optional(),
});
export type AuditLogEntry = z.infer<typeof auditLogEntry>;

const autoModAction = z.object({
  ruleId: id,
  /** An `AutoModerationRuleTriggerType`. */
  triggerType: count,
  /** An `AutoModerationActionType`. A rule with several actions sends one event for each. */
  actionType: count,
  timeoutSeconds: count.nullable(),
  userId: id,
  channelId: id.nullable(),
  /** Null if the message was blocked. */
  messageId: id.nullable(),
  /** Empty without the Message Content Intent. */
  content: z.string(),
  matchedKeyword: z.string().nullable(),
  matchedContent: z.string().nullable(),
});

const invite = z.object({
  code: z.string(),
  channelId: id,
  inviter: user.nullable(),
  expiresAt: time.nullable(),
  /** 0 means no limit. */
  maxUses: count,
  temporary: z.boolean(),
});

/** What the role hierarchy is built from. The companion doesn't know which bot it is, so it lists all that it was sent. */
const serverSnapshot = z.object({
  name: z.string(),
  ownerId: id,
  roles: z.array(guildRole),
  bots: z.array(z.object({ user, member })),
});

export const MAX_TRACK_URL_LENGTH = 1_000;

const track = z.object({
  url: z.string().max(MAX_TRACK_URL_LENGTH),
  title: z.string().max(200).nullable(),
  /** Null for a live stream, and for a playlist's entry until it plays. */
  durationMs: count.nullable(),
  artwork: z.string().max(MAX_TRACK_URL_LENGTH).nullable(),
});
/** A track that the companion has looked up. */
export type TrackInfo = z.infer<typeof track>;

/** One playback of a track. Replaying it or seeking in it needs a new `id`. */
const cue = z.object({ id: z.string(), url: z.string() });

/** Why music failed. It is sent as a plain string, so that a newer companion can add causes. */
export type MusicProblem =
  | `no-${"yt-dlp" | "ffmpeg" | "results" | "connection" | "impersonation"}`
  | ("outdated" | "bot-check" | "age-gate" | "unavailable" | "unsupported" | "unreachable" | "unplayable")
  | ("private-address" | "timeout" | "busy" | "dave-required" | "drm");
const problem = z.string().max(40);

const eventSchemas = {
  messageCreate: message,
  messageUpdate: message,
  messageDelete: z.object({ id, channelId: id }),
  messageDeleteBulk: z.object({ ids: z.array(id), channelId: id }),
  reactionAdd: reaction.extend({ user: user.nullable(), member: member.nullable() }),
  reactionRemove: reaction,
  memberAdd: z.object({ user, member }),
  memberUpdate: z.object({ user, member }),
  memberRemove: z.object({ user }),
  banAdd: z.object({ user }),
  banRemove: z.object({ user }),
  voiceStateUpdate: voiceState,
  auditLogEntry,
  /** Discord sends it only to a bot that has Manage Server. */
  autoModAction,
  channelCreate: guildChannel,
  channelUpdate: guildChannel,
  channelDelete: guildChannel,
  threadCreate: guildChannel,
  threadUpdate: guildChannel,
  /** It has only the thread's ID, type and parent. */
  threadDelete: guildChannel,
  roleCreate: guildRole,
  roleUpdate: guildRole,
  roleDelete: z.object({ id }),
  /** Discord sends invite events only for channels where the bot has Manage Channels. */
  inviteCreate: invite,
  inviteDelete: z.object({ code: z.string(), channelId: id }),
  serverUpdate: z.object({ name: z.string(), ownerId: id, icon: z.string().nullable() }),
  /** The bot was kicked or banned, or the server was deleted. An outage at Discord is not reported. */
  botRemove: z.object({}),
  /** Events may have been missed. A new gateway session lists who is in voice; after a buffer overflow it is null. */
  catchUp: z.object({ voiceStates: z.array(voiceState).nullable(), server: serverSnapshot.optional() }),
  /** The cue's audio has started or stopped. */
  trackProgress: z.object({ cue: z.string(), positionMs: count, moving: z.boolean(), track }),
  trackEnd: z.object({ cue: z.string(), problem: problem.nullable() }),
  /** Someone moved the bot to another channel. */
  voiceMove: z.object({ session: z.string(), channelId: id }),
  /** The bot has left voice. `problem` is null if someone disconnected it. */
  voiceEnd: z.object({ session: z.string(), problem: problem.nullable() }),
  /** The previous companion stopped playing at `since`. The active one waits for a `voicePlay` or `voiceLeave`. */
  voiceInterrupt: z.object({ since: time }),
};

export type EventUser = z.infer<typeof user>;
export type EventMember = z.infer<typeof member>;
export type EventKind = keyof typeof eventSchemas;
export type EventData<Kind extends EventKind> = z.infer<(typeof eventSchemas)[Kind]>;
export type EventBody = { [Kind in EventKind]: { kind: Kind; data: EventData<Kind> } }[EventKind];

/**
 * `stream` and `seq` are the gateway's session ID and sequence number. They identify an event whichever companion sends
 * it.
 */
const envelope = z.object({
  guildId: id,
  stream: z.string().max(100),
  seq: count,
  at: time,
  kind: z.string(),
  data: z.unknown(),
});
export type Envelope = z.infer<typeof envelope>;
export type LinkEvent = Omit<Envelope, "kind" | "data"> & EventBody;

/**
 * Undefined for an unknown kind or invalid data. Events are parsed one by one, so that a bad one does not fail its
 * batch.
 */
export function parseEvent(event: Envelope): LinkEvent | undefined {
  if (!isKeyOf(eventSchemas, event.kind)) return undefined;
  const { data } = eventSchemas[event.kind].safeParse(event.data);
  return data && ({ ...event, data } as LinkEvent);
}

/** Whether the event can change the server's roles, its owner or the bot's own roles. */
export function affectsRoleHierarchy({ kind, data }: EventBody): boolean {
  if (kind === "memberUpdate") return data.user.bot;
  return hierarchyKinds.has(kind);
}

const hierarchyKinds: ReadonlySet<EventKind> = new Set([
  "roleCreate",
  "roleUpdate",
  "roleDelete",
  "serverUpdate",
  "catchUp",
  "botRemove",
]);

const requests = {
  vitals: {
    request: z.object({}),
    reply: z.object({ gatewayLatencyMs: z.number().nullable(), buffered: count, overflow: count }),
  },
  /** Replies `pending` after `waitMs` and keeps looking. Repeat the request with the same `id` to get the result. */
  trackLookup: {
    request: z.object({ id: z.string(), query: z.string(), playlist: z.boolean(), limit: count, waitMs: count }),
    reply: z.discriminatedUnion("status", [
      z.object({ status: z.literal("found"), tracks: z.array(track), staleCookies: z.boolean() }),
      z.object({ status: z.literal("failed"), problem }),
      z.object({ status: z.literal("pending") }),
    ]),
  },
  /** Carries the whole desired state, so it is idempotent. `next` plays after `current` without another request. */
  voicePlay: {
    request: z.object({
      /** Identifies one session in voice. `channelId` is used only when the session starts. */
      session: z.string(),
      channelId: id,
      botId: id,
      current: cue.extend({ startMs: count }).nullable(),
      next: cue.nullable(),
      paused: z.boolean(),
      /** In percent. */
      volume: count,
    }),
    reply: z.object({}),
  },
  /** Discord does not serve a message's files to Workers. The reply has the file's first `maxBytes`. */
  fetchAttachment: {
    request: z.object({ url: z.url(), maxBytes: count.max(256 * 1024) }),
    reply: z.object({ base64: z.base64() }),
  },
  /** The line under the bot's name, or empty for none. The link resends it whenever a gateway connects. */
  setStatus: { request: z.object({ text: z.string().max(128) }), reply: z.object({}) },
  voiceLeave: { request: z.object({}), reply: z.object({}) },
};

export type RequestKind = keyof typeof requests;
export type RequestData<Kind extends RequestKind> = z.infer<(typeof requests)[Kind]["request"]>;
export type ReplyData<Kind extends RequestKind> = z.infer<(typeof requests)[Kind]["reply"]>;
export const requestSchemas: {
  [Kind in RequestKind]: { request: z.ZodType<RequestData<Kind>>; reply: z.ZodType<ReplyData<Kind>> };
} = requests;

export function isRequestKind(kind: string): kind is RequestKind {
  return isKeyOf(requests, kind);
}

/** `code` is `unsupported` if the companion is too old, `offline` if it is not connected to Discord, or `failed`. */
const resultSchema = z.discriminatedUnion("ok", [
  z.object({ ok: z.literal(true), data: z.unknown() }),
  z.object({ ok: z.literal(false), code: z.string(), message: z.string() }),
]);
export type RequestResult = z.infer<typeof resultSchema>;

/** The privileged intents, by the name of their switch in the Developer Portal. */
export const PORTAL_SWITCHES = { members: "Server Members Intent", messageContent: "Message Content Intent" };
export type PrivilegedIntent = keyof typeof PORTAL_SWITCHES;

export function isPrivilegedIntent(name: string): name is PrivilegedIntent {
  return isKeyOf(PORTAL_SWITCHES, name);
}

/**
 * What companions have learned to do since version 1. `serverEvents` covers the audit log, deletions, AutoMod, and
 * changes to channels, threads, roles, invites and the server, along with the `pendingRoles` frame.
 */
export const CAPABILITIES = ["serverEvents"] as const;
export type CompanionCapability = (typeof CAPABILITIES)[number];

/** Everything that another companion needs to resume the gateway session after event `seq`. */
const checkpoint = z.object({
  sessionId: z.string().max(100),
  resumeUrl: z.string().max(200),
  seq: count,
  shardCount: count,
  intents: count,
});
export type Checkpoint = z.infer<typeof checkpoint>;

const gatewayState = z.object({
  connected: z.boolean(),
  refusedIntents: z.array(z.string().max(40)).max(10),
  capabilities: z.array(z.string().max(40)).optional(),
  sessionId: z.string().max(100).optional(),
});
export type GatewayState = z.infer<typeof gatewayState>;

/** The link keeps the list on the socket, which has room for 2 kB. */
export const MAX_PENDING_SERVERS = 30;

/**
 * The servers whose role hierarchy may have changed in a way that the Worker has not acknowledged yet. It is `all` if
 * there are too many to list, or if Discord has stopped answering.
 */
const pendingServers = z.union([z.array(id).max(MAX_PENDING_SERVERS), z.literal("all")]);
export type PendingServers = z.infer<typeof pendingServers>;

/** The query of `GET /companion`. `id` is new for each run of a companion. */
export const handshakeSchema = z
  .object({
    v: z.coerce.number().int().min(1),
    id: z.string().min(1).max(64),
    shard: z.coerce.number().int().min(0),
    shards: z.coerce.number().int().min(1).max(256),
  })
  .refine(({ shard, shards }) => shard < shards, "shard must be less than shards");
export type Handshake = z.infer<typeof handshakeSchema>;

const term = count;

const companionFrame = z.discriminatedUnion("type", [
  z.object({ type: z.literal("claim"), heldTerm: term.nullable() }),
  z.object({ type: z.literal("release"), term }),
  z.object({ type: z.literal("state"), term, state: gatewayState }),
  z.object({ type: z.literal("pendingRoles"), term, servers: pendingServers }),
  z.object({
    type: z.literal("batch"),
    term,
    id: count,
    events: z.array(envelope).max(MAX_BATCH_EVENTS),
    /** Where to resume once every event of this batch is handled. */
    checkpoint: checkpoint.nullable(),
  }),
  z.object({ type: z.literal("reply"), term, id: z.string(), outcome: resultSchema }),
]);
export type CompanionFrame = z.infer<typeof companionFrame>;

/** The servers where the previous lease holder was in voice, and the time of its last ping. */
const handover = z.object({ guildIds: z.array(id), since: time });
export type Handover = z.infer<typeof handover>;

const linkFrame = z.discriminatedUnion("type", [
  z.object({ type: z.literal("lease"), term, checkpoint: checkpoint.nullable(), voice: handover.optional() }),
  z.object({ type: z.literal("standby") }),
  /** The batch is handled, except for the servers in `retry`. */
  z.object({ type: z.literal("ack"), id: count, retry: z.array(id) }),
  /** A request to the companion. Version 1 calls the frame `order`. */
  z.object({
    type: z.literal("order"),
    term,
    id: z.string(),
    guildId: id.nullable(),
    kind: z.string(),
    data: z.unknown(),
  }),
]);
export type LinkFrame = z.infer<typeof linkFrame>;

export function parseCompanionFrame(text: string): CompanionFrame | undefined {
  return companionFrame.safeParse(parseJson(text)).data;
}

export function parseLinkFrame(text: string): LinkFrame | undefined {
  return linkFrame.safeParse(parseJson(text)).data;
}

/** Discord's formula for the shard that carries a server. */
export function getShardId(guildId: string, shardCount: number): number {
  return Number((BigInt(guildId) >> 22n) % BigInt(shardCount));
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function isKeyOf<Table extends object>(table: Table, key: PropertyKey): key is keyof Table {
  return Object.hasOwn(table, key);
}
