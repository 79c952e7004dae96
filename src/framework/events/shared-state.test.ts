import * as fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { bareContext } from "../../../test/support/bare-context.ts";
import { getVoiceSession, listVoiceSessions, refreshVoiceSession } from "../members/voice.ts";
import { Inbox } from "./inbox.ts";

const kinds = ["memberVoiceJoin", "memberVoiceMove", "memberVoiceLeave", "memberVoiceChange", "memberAdmitted"];

/** An inbox with one feature that records the derived events. Each event's time is its sequence number. */
function setUp({ migrations = [] } = {}) {
  const [received, backlog] = [[], []];
  const state = { isOn: true, blocker: undefined, actualChannel: undefined, seq: 0 };
  const handle = (kind) => (_ctx, event) => received.push({ kind, ...event }) && state.blocker;
  const recorder = { id: "recorder", events: Object.fromEntries(kinds.map((kind) => [kind, handle(kind)])) };
  const ctx = bareContext({
    bot: { features: [recorder, ...migrations.map((migrateMemberState) => ({ migrateMemberState }))] },
    settings: { load() {}, isOn: () => state.isOn },
    counters: { load() {} },
    discord: { voice: { getUserVoiceState: async () => ({ channel_id: await state.actualChannel }) } },
  });
  const inbox = new Inbox(ctx, {
    features: () => (backlog.length > 0 ? ["recorder"] : []),
    push: (_feature, event) => backlog.push(JSON.parse(JSON.stringify(event))) > 0,
    shift: () => backlog.shift(),
  });
  const number = (event) => ({ stream: "s", seq: ++state.seq, at: state.seq, ...event });
  const send = (...events) => inbox.deliver(events.map(number));
  const only = (...wanted) => received.filter(({ kind }) => wanted.includes(kind));
  const moves = () => only("memberVoiceJoin", "memberVoiceMove", "memberVoiceLeave");
  return { ctx, inbox, state, number, send, only, moves };
}

const buildUser = (id) => ({ id, username: id, globalName: null, avatar: null, bot: id === "robot" });
const buildMember = (pending) => ({ roles: [], nick: "Nick", joinedAt: 1_000, pending, timeoutUntil: null });
const voice = (userId, channelId, flags = {}) => ({
  kind: "voiceStateUpdate",
  data: { userId, channelId, user: buildUser(userId), member: buildMember(false), deafened: false, ...flags },
});
const snapshot = (...updates) => ({ kind: "catchUp", data: { voiceStates: updates.map(({ data }) => data) } });
const member = (kind, id, pending = false) => ({ kind, data: { user: buildUser(id), member: buildMember(pending) } });

describe("voice", () => {
  test("a human's join, move and leave are events, and a mute or a bot is not", async () => {
    const { send, moves, only } = setUp();
    await send(voice("ann", "a"), voice("ann", "a", { muted: true }), voice("robot", "a"), voice("ann", "b"));
    await send(voice("ann", "b", { deafened: true }), voice("ann", null));
    expect(moves()).toMatchObject([
      { kind: "memberVoiceJoin", at: 1, missed: false, user: { id: "ann", member: { nick: "Nick" } } },
      { kind: "memberVoiceMove", previous: { channelId: "a" }, current: { channelId: "b", joinedAt: 1, changedAt: 4 } },
      { kind: "memberVoiceLeave", previous: { channelId: "b", deafened: true, joinedAt: 1, changedAt: 5 } },
    ]);
    expect(only("memberVoiceChange").map(({ at }) => at)).toEqual([1, 4, 5, 6]);
  });

  test("a join writes one row besides the last-seen record, and a mute writes none", async () => {
    const { ctx, send } = setUp();
    const set = vi.spyOn(ctx.storage, "set");
    await send(voice("ann", "a"), voice("ann", "a", { muted: true }));
    expect(set.mock.calls.map(([slot]) => slot)).toEqual(["members.voice", "seen-events"]);
  });

  test("a snapshot gives the differences as missed events", async () => {
    const { send, moves } = setUp();
    await send(voice("left", "a"), voice("moved", "a"), voice("stayed", "a"));
    await send(snapshot(voice("moved", "b"), voice("stayed", "a"), voice("joined", "a")));
    const gap = { missed: true, lastHeardAt: 3, at: 4 };
    expect(moves().slice(3)).toMatchObject([
      { kind: "memberVoiceLeave", userId: "left", ...gap },
      { kind: "memberVoiceMove", userId: "moved", current: { joinedAt: 2 }, ...gap },
      { kind: "memberVoiceJoin", userId: "joined", ...gap },
    ]);
  });

  test("while no feature listens, known sessions are kept current and no others are added", async () => {
    const { ctx, state, send, moves } = setUp();
    await send(voice("moved", "a"), voice("left", "a"));
    state.isOn = false;
    await send(voice("joined", "a"), snapshot(voice("moved", "b"), voice("joined", "a")));
    expect(listVoiceSessions(ctx)).toMatchObject([{ userId: "moved", channelId: "b" }]);
    expect(moves()).toHaveLength(2);
  });

  test("a correction is read at once, and the event that follows still arrives", async () => {
    const { ctx, state, send, moves } = setUp();
    state.actualChannel = "a";
    await refreshVoiceSession(ctx, "ann");
    expect(listVoiceSessions(ctx, "a")).toMatchObject([{ userId: "ann" }]);
    await send(voice("ann", "a"));
    expect(moves()).toMatchObject([{ kind: "memberVoiceJoin", missed: false }]);
  });

  test("a correction does not overwrite an event that arrived during the lookup", async () => {
    const { ctx, state, send } = setUp();
    state.actualChannel = send(voice("ann", "b")).then(() => "a");
    await refreshVoiceSession(ctx, "ann");
    expect(getVoiceSession(ctx, "ann").channelId).toBe("b");
  });

  test("someone whose leave was lost can join the same channel again", async () => {
    const { ctx, send, moves } = setUp();
    await send(voice("ann", "a"));
    await refreshVoiceSession(ctx, "ann");
    expect(getVoiceSession(ctx, "ann")).toBeUndefined();
    await send({ ...voice("ann", "a"), at: Date.now() + 1 });
    expect(moves().slice(1)).toMatchObject([
      { kind: "memberVoiceLeave", missed: true },
      { kind: "memberVoiceJoin", missed: false },
    ]);
  });

  test("a slow feature that replays resent events ends up with the true state", async () => {
    const action = fc.record({
      userId: fc.constantFrom("ann", "bob", "cy"),
      channelId: fc.constantFrom("a", "b", null),
      delivery: fc.constantFrom("once", "twice", "missed"),
    });
    const property = fc.asyncProperty(fc.array(action, { maxLength: 25 }), async (actions) => {
      const { ctx, inbox, state, number, only } = setUp();
      const { promise, resolve } = Promise.withResolvers();
      state.blocker = promise;
      const actual = new Map();
      for (const { userId, channelId, delivery } of actions) {
        if (channelId) actual.set(userId, channelId);
        else actual.delete(userId);
        const all = snapshot(...[...actual].map((entry) => voice(...entry)));
        const event = number(delivery === "missed" ? all : voice(userId, channelId));
        await inbox.deliver([event]);
        if (delivery === "twice") await inbox.deliver([event]);
      }
      state.blocker = undefined;
      resolve();
      await new Promise(setImmediate);

      const replayed = new Map();
      for (const { userId, previous, current } of only("memberVoiceChange")) {
        expect(previous?.channelId).toBe(replayed.get(userId));
        if (current) replayed.set(userId, current.channelId);
        else replayed.delete(userId);
      }
      expect(replayed).toEqual(actual);
      expect(new Map(listVoiceSessions(ctx).map(({ userId, channelId }) => [userId, channelId]))).toEqual(actual);
    });
    await fc.assert(property, { seed: 1, numRuns: 50 });
  });
});

test("each human is admitted once: on joining, or on passing screening", async () => {
  const { send, only } = setUp();
  await send(member("memberAdd", "direct"), member("memberAdd", "robot"), member("memberUpdate", "veteran"));
  await send(member("memberAdd", "screened", true), member("memberUpdate", "screened", true));
  await send(member("memberAdd", "left", true), member("memberRemove", "left"), member("memberUpdate", "left"));
  await send(member("memberUpdate", "screened"), member("memberUpdate", "screened"));
  expect(only("memberAdmitted")).toMatchObject([
    { user: { id: "direct", member: { joined_at: "1970-01-01T00:00:01.000Z" } }, afterScreening: false },
    { user: { id: "screened" }, afterScreening: true },
  ]);
});

test("what features tracked themselves is merged and taken over once", async () => {
  const first = { voice: vi.fn(() => [{ userId: "ann", channelId: "a", joinedAt: 5 }]), screening: () => ["bob"] };
  const second = { voice: () => [{ userId: "ann", changedAt: 7, deafened: false }], screening: () => ["bob"] };
  const { ctx, send, only } = setUp({ migrations: [first, second] });
  const session = { userId: "ann", channelId: "a", deafened: false, joinedAt: 5, changedAt: 7 };
  expect(getVoiceSession(ctx, "ann")).toEqual(session);
  await send(voice("ann", null), member("memberUpdate", "bob"));
  expect(only("memberVoiceLeave", "memberAdmitted")).toMatchObject([{ previous: session }, { user: { id: "bob" } }]);
  expect(first.voice).toHaveBeenCalledOnce();
});
