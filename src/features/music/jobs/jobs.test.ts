import { minute, second } from "edgewise";
import { expect, test, vi } from "vitest";
import { translator } from "../../../framework/text/translate.ts";
import { pauseSession } from "../actions.ts";
import { advance, enqueue } from "../queue.ts";
import { createSession, getSession, withQueue } from "../session.ts";
import { updatePlayer } from "./player-message.ts";
import { commitSession, leaveIfIdle } from "./sync.ts";

// Runs the jobs against mocks and a fake clock, to count their calls over many minutes.
function server() {
  let now = 1_800_000_000_000;
  vi.spyOn(Date, "now").mockImplementation(() => now);
  const rows = new Map();
  const due = new Map();
  const calls = [];
  const recording = (name) => async () => ({ id: String(calls.push(name)) });
  const ctx = {
    t: translator(),
    config: {},
    storage: {
      get: (slot) => rows.get(slot),
      set: (slot, _key, value) => rows.set(slot, value),
      delete: (slot) => rows.delete(slot),
    },
    lock: (_key, work) => work(),
    timers: { arm: async ({ job, dueAt }) => due.set(job, dueAt) },
    companion: { request: (kind) => recording(kind)() },
    discord: {
      guilds: { getMember: async () => ({ user: { username: "member" } }) },
      channels: {
        createMessage: recording("post"),
        editMessage: recording("edit"),
        deleteMessage: recording("delete"),
      },
    },
  };
  async function pass(time) {
    for (const end = now + time; now < end; now += second) {
      for (const job of [updatePlayer, leaveIfIdle].filter(({ name }) => due.get(name) <= now)) {
        due.delete(job.name);
        const again = await job.run(ctx, {});
        if (again) due.set(job.name, again.getTime());
      }
    }
  }
  return { ctx, calls, due, pass };
}

function withTrack(session) {
  const track = { id: "a", url: "https://music.example/a", title: "A", durationMs: 10 * minute, requesterId: "1" };
  return withQueue(session, enqueue(session.queue, [track]));
}

test("the bot leaves after five idle minutes, unless something plays meanwhile", async () => {
  const { ctx, calls, pass } = server();
  const runOut = (session) => commitSession(ctx, withQueue(session, advance(session.queue, "ended")));
  await runOut(withTrack(createSession("1", "2")));
  await pass(4 * minute);
  await commitSession(ctx, withTrack(getSession(ctx)));
  await pass(2 * minute);
  await runOut(getSession(ctx));
  await pass(5 * minute - second);
  expect(calls).not.toContain("voiceLeave");
  await pass(5 * second);
  expect(calls.slice(-2)).toEqual(["voiceLeave", "delete"]);
});

test("the player is edited once a minute while it moves, once for a burst, and never while paused", async () => {
  const { ctx, calls, due, pass } = server();
  const messageCalls = () => calls.splice(0).filter((name) => name !== "voicePlay");
  await commitSession(ctx, {
    ...withTrack(createSession("1", "2")),
    clock: { positionMs: 0, movingSince: Date.now() },
  });
  await pass(3.5 * minute);
  expect(messageCalls()).toEqual(["post", "edit", "edit", "edit"]);

  for (let volume = 1; volume < 10; volume++) await commitSession(ctx, { ...getSession(ctx), volume });
  await commitSession(ctx, pauseSession(getSession(ctx)));
  await pass(10 * minute);
  expect(messageCalls()).toEqual(["edit"]);
  expect(due.size).toBe(0);
});
