import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  getShardId,
  handshakeSchema,
  isRequestKind,
  parseCompanionFrame,
  parseEvent,
  parseLinkFrame,
} from "./protocol.ts";

const user = { id: "2", username: "member", globalName: null, avatar: null, bot: false };
const member = { roles: ["3"], nick: null, joinedAt: 1, pending: false, timeoutUntil: null };
const envelope = { guildId: "1", stream: "session", seq: 7, at: 1 };
const reaction = { userId: "2", channelId: "4", messageId: "5", emoji: { id: null, name: "👍", animated: false } };
const voice = { userId: "2", channelId: "4", user, member, muted: false, deafened: false };
const message = {
  ...{ id: "5", channelId: "4", type: 19, author: user, member, webhook: false, content: "hi", mentions: [user] },
  ...{ mentionedRoles: ["3"], replyTo: { messageId: "6", authorId: "2" }, editedAt: null },
  attachments: [{ id: "7", filename: "a.png", url: "https://cdn.example/a.png", contentType: null, size: 1 }],
};
const track = { url: "https://music.example/a", title: "A", durationMs: null, artwork: null };
const checkpoint = { sessionId: "session", resumeUrl: "wss://gateway.example", seq: 7, shardCount: 1, intents: 1 };

// Released companions send and expect exactly this. Never edit a case to make it pass.
describe("version 1 stays readable", () => {
  test.for(
    Object.entries({
      messageCreate: message,
      messageUpdate: message,
      reactionAdd: { ...reaction, user, member },
      reactionRemove: reaction,
      memberAdd: { user, member },
      memberUpdate: { user, member },
      memberRemove: { user },
      banAdd: { user },
      banRemove: { user },
      voiceStateUpdate: voice,
      catchUp: { voiceStates: [voice] },
      trackProgress: { cue: "1.a", positionMs: 20, moving: true, track },
      trackEnd: { cue: "1.a", problem: null },
      voiceMove: { session: "s", channelId: "4" },
      voiceEnd: { session: "s", problem: "no-connection" },
      voiceInterrupt: { since: 1 },
    }),
  )("event %s", ([kind, data]) => {
    expect(parseEvent({ ...envelope, kind, data })).toEqual({ ...envelope, kind, data });
  });

  test.for([
    { type: "claim", heldTerm: null },
    { type: "release", term: 1 },
    { type: "state", term: 1, state: { connected: true, refusedIntents: ["members"] } },
    { type: "batch", term: 1, id: 1, events: [{ ...envelope, kind: "banAdd", data: { user } }], checkpoint },
    { type: "reply", term: 1, id: "a", outcome: { ok: true, data: {} } },
    { type: "reply", term: 1, id: "a", outcome: { ok: false, code: "unsupported", message: "" } },
  ])("$type from the companion", (frame) => {
    expect(parseCompanionFrame(JSON.stringify(frame))).toEqual(frame);
  });

  test.for([
    { type: "lease", term: 1, checkpoint },
    { type: "lease", term: 1, checkpoint: null, voice: { guildIds: ["1"], since: 1 } },
    { type: "standby" },
    { type: "ack", id: 1, retry: ["1"] },
    { type: "order", term: 1, id: "a", guildId: null, kind: "vitals", data: {} },
  ])("$type from the link", (frame) => {
    expect(parseLinkFrame(JSON.stringify(frame))).toEqual(frame);
  });
});

test("a batch with an unknown or invalid event still yields the others", () => {
  const events = [
    { ...envelope, kind: "fromTheFuture", data: {} },
    { ...envelope, kind: "constructor", data: {} },
    { ...envelope, kind: "banAdd", data: { user: 5 } },
    { ...envelope, kind: "banAdd", data: { user, addedLater: true } },
  ];
  const frame = parseCompanionFrame(JSON.stringify({ type: "batch", term: 1, id: 1, events, checkpoint, more: 1 }));
  expect(frame?.type === "batch" && frame.events.map((event) => parseEvent(event)?.data)).toEqual([
    undefined,
    undefined,
    undefined,
    { user },
  ]);
});

test("a request of an unknown kind is read, so that it can be declined", () => {
  const request = { type: "order", term: 1, id: "a", guildId: "1", kind: "toString", data: { x: 1 } };
  expect(parseLinkFrame(JSON.stringify(request))).toEqual(request);
  expect(isRequestKind(request.kind)).toBe(false);
});

test("text that is not a frame is ignored", async () => {
  await fc.assert(
    fc.property(fc.oneof(fc.string(), fc.json()), (text) => !parseCompanionFrame(text) && !parseLinkFrame(text)),
  );
});

test("a handshake names a shard that exists", () => {
  expect(handshakeSchema.parse({ v: "1", id: "a", shard: "1", shards: "2" })).toEqual({
    v: 1,
    id: "a",
    shard: 1,
    shards: 2,
  });
  expect(handshakeSchema.safeParse({ v: "1", id: "a", shard: "2", shards: "2" }).success).toBe(false);
});

test("servers are spread over shards by the time in their id, with every digit kept", () => {
  const id = (time) => String((time << 22n) + 4_194_303n);
  expect([0n, 1n, 2n, 3n].map((offset) => getShardId(id(2n ** 41n + offset), 4))).toEqual([0, 1, 2, 3]);
});
