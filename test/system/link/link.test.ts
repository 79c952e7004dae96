import { on, once } from "node:events";
import { WebSocket } from "ws";
import { expect } from "../../harness.ts";
import { test as base, look, readHierarchy, status } from "./helpers.ts";

function dial(sandbox, query, secret = sandbox.variables.COMPANION_SECRET) {
  const url = `${sandbox.url}/companion?${new URLSearchParams({ v: 1, id: crypto.randomUUID(), shard: 0, shards: 1, ...query })}`;
  return new WebSocket(url, { headers: secret ? { authorization: `Bearer ${secret}` } : {} });
}

async function refusal(socket) {
  const [request, response] = await once(socket, "unexpected-response");
  request.destroy();
  return response.statusCode;
}

/** Companions played frame by frame. Each gives its lease back when the test ends. */
const test = base.extend({
  async connect({ sandbox }, use) {
    const peers = [];
    await use(async (query = {}) => {
      const socket = dial(sandbox, query);
      const frames = on(socket, "message");
      await once(socket, "open");
      const peer = {
        socket,
        term: 0,
        send: (frame) => socket.send(JSON.stringify({ term: peer.term, ...frame })),
        next: async () => JSON.parse((await frames.next()).value[0]),
        skip: () => frames.next(),
        async ask(frame) {
          peer.send(frame);
          const answer = await peer.next();
          if (answer.type === "lease") peer.term = answer.term;
          return answer;
        },
        claim: (heldTerm = null) => peer.ask({ type: "claim", heldTerm }),
      };
      peers.push(peer);
      return peer;
    });
    for (const peer of peers.filter(({ socket }) => socket.readyState === WebSocket.OPEN)) {
      peer.send({ type: "release" });
      peer.socket.close();
      await once(peer.socket, "close");
    }
  },
});

function batch(guild, seq, events = [{}]) {
  const user = { id: guild.member.id, username: "member", globalName: null, avatar: null, bot: false };
  const ban = { guildId: guild.id, stream: guild.id, seq, at: 0, kind: "banAdd", data: { user } };
  const checkpoint = { sessionId: guild.id, resumeUrl: guild.world.gateway.url, seq, shardCount: 1, intents: 1 };
  return { type: "batch", id: seq, events: events.map((event) => ({ ...ban, ...event })), checkpoint };
}

test("only a companion with the secret and a known version gets in", async ({ sandbox }) => {
  expect((await sandbox.fetch("/companion")).status).toBe(401);
  expect(await refusal(dial(sandbox, {}, ""))).toBe(401);
  expect(await refusal(dial(sandbox, {}, "wrong"))).toBe(401);
  expect(await refusal(dial(sandbox, { v: 2 }))).toBe(426);
  expect(await refusal(dial(sandbox, { shard: 1 }))).toBe(400);
  expect(await (await sandbox.fetch("/health")).json()).toEqual({ status: "ok", companion: "offline" });

  const secret = sandbox.variables.COMPANION_SECRET;
  await sandbox.restart({ COMPANION_SECRET: undefined });
  expect(await refusal(dial(sandbox, {}, secret))).toBe(401);
  expect(await (await sandbox.fetch("/health")).json()).toEqual({ status: "ok", companion: "unconfigured" });
});

test("the lease passes on with a higher term and the last checkpoint, and an old term is refused", async ({
  sandbox,
  guild,
  connect,
}) => {
  const [first, second] = [await connect(), await connect()];
  const { term } = await first.claim();
  expect(await second.claim()).toEqual({ type: "standby" });
  expect(await second.ask({ ...batch(guild, 9), term })).toEqual({ type: "standby" });
  const asked = status(sandbox);
  const vitals = { gatewayLatencyMs: 42, buffered: 3, overflow: 1 };
  first.send({ type: "reply", id: (await first.next()).id, outcome: { ok: true, data: vitals } });
  expect(await asked).toMatchObject({ term, standbys: 1, ...vitals, shards: [vitals] });
  for (const seq of [1, 2]) expect(await first.ask(batch(guild, seq))).toEqual({ type: "ack", id: seq, retry: [] });

  first.send({ type: "release" });
  expect(await first.ask(batch(guild, 3))).toEqual({ type: "standby" });
  expect(await second.claim()).toEqual({
    type: "lease",
    term: term + 1,
    checkpoint: batch(guild, 2).checkpoint,
    voice: { guildIds: [], since: expect.any(Number) },
  });
  expect(await first.claim(term)).toEqual({ type: "standby" });
  expect(await second.ask({ ...batch(guild, 4), term })).toEqual({ type: "standby" });
  expect((await look(sandbox, guild)).recorded).toHaveLength(2);
});

test("a holder that lost its connection keeps its term when it comes back", async ({ guild, connect }) => {
  const [holder, standby] = [await connect({ id: guild.id }), await connect()];
  const { term } = await holder.claim();
  for (const seq of [1, 2]) await holder.ask(batch(guild, seq));
  holder.socket.terminate();
  expect(await standby.claim()).toEqual({ type: "standby" });
  expect(await (await connect({ id: guild.id })).claim(term)).toMatchObject({ term, checkpoint: { seq: 2 } });
});

test("a claim that is repeated before its answer arrives wins the same term", async ({ guild, connect }) => {
  const holder = await connect();
  holder.send({ type: "claim", heldTerm: null });
  const { term } = await holder.claim();
  expect(await holder.next()).toMatchObject({ type: "lease", term });
  expect(await holder.ask(batch(guild, 1))).toMatchObject({ type: "ack" });
});

test("the next holder is told when the last one was heard, not when it was missed", async ({ guild, connect }) => {
  const holder = await connect({ id: guild.id });
  const { term } = await holder.claim();
  const silentSince = Date.now();
  await holder.ask(batch(guild, 1));
  const lease = await (await connect({ id: guild.id })).claim();
  expect(lease.term).toBe(term + 1);
  expect(lease.voice.since).toBeLessThanOrEqual(silentSince);
});

test("a shard that is added later is given the status too", async ({ guild, connect }) => {
  await guild.member.run("mood");
  await (await connect({ shards: 2 })).claim();
  const added = await connect({ shard: 1, shards: 2 });
  await added.claim();
  const order = await added.ask({ type: "state", state: { connected: true, refusedIntents: [] } });
  expect(order).toMatchObject({ type: "order", kind: "setStatus", data: { text: "Testing" } });
});

test("frames and events that the Worker does not know do no harm", async ({ sandbox, guild, connect }) => {
  const holder = await connect();
  await holder.claim();
  for (const noise of ["{", '{"type":"fromTheFuture"}', Buffer.from([1])]) holder.socket.send(noise);
  const events = [{ kind: "fromTheFuture", seq: 1 }, { data: null, seq: 2 }, {}];
  expect(await holder.ask(batch(guild, 3, events))).toMatchObject({ type: "ack", retry: [] });
  expect((await look(sandbox, guild)).recorded).toMatchObject([{ kind: "banAdd" }]);
});

test("an order that is declined or goes unanswered tells the user why", async ({ guild, connect }) => {
  const holder = await connect();
  await holder.claim();
  const declined = guild.member.run("vitals");
  const order = await holder.next();
  expect(order).toMatchObject({ type: "order", kind: "vitals", guildId: guild.id, term: holder.term });
  holder.send({ type: "reply", id: order.id, outcome: { ok: false, code: "unsupported", message: "" } });
  expect((await declined).text).toContain("requires a newer version");
  expect((await guild.member.run("hurry")).text).toContain("That timed out");
});

test("cached roles are used only while an up-to-date companion has no role change pending", async ({
  guild,
  connect,
}) => {
  const holder = await connect();
  await holder.claim();
  const state = { connected: true, refusedIntents: [] };
  const current = { ...state, capabilities: ["serverEvents"], sessionId: "first" };
  /** The link answers a state with the bot's status, which shows that it has read the frames before it. */
  async function isCachedAfter(state, servers = []) {
    holder.send({ type: "pendingRoles", servers });
    await holder.ask({ type: "state", state });
    holder.socket.send("ping");
    await holder.skip();
    return !(await readHierarchy(guild)).fetched;
  }

  expect([await isCachedAfter(state), await isCachedAfter(state)]).toEqual([false, false]);
  expect((await guild.member.run("modern")).text).toContain("newer version of the bot's companion");
  expect([await isCachedAfter(current), await isCachedAfter(current, ["1"])]).toEqual([false, true]);
  expect((await guild.member.run("modern")).text).toBe("Up to date");
  expect([await isCachedAfter(current, [guild.id]), await isCachedAfter(current, "all")]).toEqual([false, false]);
  expect(await isCachedAfter(current)).toBe(true);
  expect(await isCachedAfter({ ...current, sessionId: "second" })).toBe(false);
  // The companion now stops sending pings, as if its machine had lost power.
  await expect.poll(async () => (await readHierarchy(guild)).fetched, { interval: 500 }).toBe(true);
});
