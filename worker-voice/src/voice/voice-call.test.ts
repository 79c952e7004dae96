import { EventEmitter } from "node:events";
import { getVoiceConnection } from "@discordjs/voice";
import { expect, onTestFinished, test, vi } from "vitest";
import { createLog } from "../log.ts";
import { VoiceManager } from "./voice-manager.ts";

const MINUTE = 60_000;
const desired = { session: "s", channelId: "2", botId: "3", current: null, next: null, paused: false, volume: 100 };

/** The bot is told to join a channel, over a gateway that never names a voice server. */
async function join(send = async () => {}) {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
  const gateway = Object.assign(new EventEmitter(), { state: { connected: true }, send: vi.fn(send) });
  const ends = [];
  const voice = new VoiceManager({
    gateway,
    getMedia: async () => ({}),
    hasLeaseExpired: () => false,
    report: (_guildId, { data }) => ends.push(data.problem),
    log: createLog("error"),
  });
  onTestFinished(() => {
    voice.stop();
    vi.useRealTimers();
  });
  await voice.play("1", desired);
  const joins = () => gateway.send.mock.calls.filter(([{ d }]) => d.channel_id).length;
  return { voice, gateway, ends, joins, dispatch: (t, d) => gateway.emit("dispatch", { t, d }) };
}

test.for([
  ["the gateway is down", ({ gateway }, isOut) => Object.assign(gateway.state, { connected: !isOut })],
  [
    "the server has an outage",
    ({ dispatch }, isOut) => dispatch(isOut ? "GUILD_DELETE" : "GUILD_CREATE", { id: "1", unavailable: isOut }),
  ],
])("while %s, none of the four attempts is used", async ([, setOut]) => {
  const call = await join();
  setOut(call, true);
  await vi.advanceTimersByTimeAsync(10 * MINUTE);
  expect([call.joins(), call.ends]).toEqual([1, []]);
  setOut(call, false);
  await vi.advanceTimersByTimeAsync(10 * MINUTE);
  expect([call.joins(), call.ends]).toEqual([4, ["no-connection"]]);
});

test.for([
  [1_000, ["no-connection"]],
  [MINUTE, []],
])("a connection that drops every %i ms ends with %j", async ([heldMs, expected]) => {
  const { ends } = await join();
  const connection = getVoiceConnection("1");
  for (let drops = 0; drops < 6 && ends.length === 0; drops++) {
    connection.state = { ...connection.state, status: "ready" };
    await vi.advanceTimersByTimeAsync(heldMs);
    connection.state = { ...connection.state, status: "disconnected" };
    await vi.advanceTimersByTimeAsync(7_000);
  }
  expect(ends).toEqual(expected);
});

test("a join that waits for the gateway's rate limit is not repeated", async () => {
  const { joins, ends } = await join(() => new Promise(() => {}));
  await vi.advanceTimersByTimeAsync(MINUTE);
  expect([joins(), ends]).toEqual([1, []]);
});

test("a leave that waits for it holds up no other server", async () => {
  const { voice, joins } = await join(() => new Promise(() => {}));
  void voice.leave("1");
  void voice.play("4", desired);
  await expect.poll(joins).toBe(2);
});

test.for([
  ["GUILD_DELETE", { id: "1" }],
  ["READY", { guilds: [{ id: "4", unavailable: true }] }],
])("the session ends when %s shows that the bot was removed from the server", async ([t, d]) => {
  const { dispatch, ends } = await join();
  dispatch(t, d);
  expect(ends).toEqual([null]);
});
