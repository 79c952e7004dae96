import { afterEach, expect, test, vi } from "vitest";
import { bareContext } from "../../../test/support/bare-context.ts";
import { createWordle, startPractice, wordleGames } from "./wordle/components.ts";
import { handleChatGuess, isWordleGuess } from "./wordle/events.ts";

afterEach(() => vi.useRealTimers());

function context() {
  return bareContext({
    channel: { id: "1" },
    user: { id: "7", username: "ann" },
    settings: { get: () => ({ timeZone: "UTC", typedGuesses: true }) },
    timers: { arm: async () => {} },
    discord: { channels: { get: async () => ({}), createMessage: vi.fn(async () => ({ id: "3" })) } },
  });
}
const wait = (minutes) => vi.setSystemTime(Date.now() + minutes * 60_000);

test("a game lapses 30 minutes after its last move, says so, and frees the channel", async () => {
  const ctx = context();
  await startPractice(ctx);
  wait(29);
  const game = wordleGames.getActive(ctx);
  await wordleGames.move(ctx, game, game.play);
  wait(29);
  expect((await startPractice(ctx)).content).toContain("A game is going on");
  wait(1);
  expect(() => wordleGames.getActive(ctx)).toThrow("lapsed");
  expect((await startPractice(ctx)).embeds[0].title).toBe("Practice Wordle");
  expect(() => wordleGames.getActive(ctx, game.id)).toThrow("lapsed");
});

test("a guess typed after that is told so, once", async () => {
  const ctx = context();
  await startPractice(ctx);
  wait(30);
  for (const id of ["1", "2"])
    await handleChatGuess(ctx, {
      id,
      channelId: "1",
      type: 0,
      replyTo: null,
      author: { id: "7" },
      content: "crane",
      at: Date.now(),
    });
  expect(ctx.discord.channels.createMessage.mock.calls).toMatchObject([
    ["1", { content: expect.stringContaining("lapsed") }],
  ]);
});

test("restarting an expired puzzle resumes it, so its clues are not free", async () => {
  const ctx = context();
  const start = () => wordleGames.start(ctx, async () => ({ date: "2024-01-01", play: createWordle(ctx, "apple") }));
  await start();
  const game = wordleGames.getActive(ctx);
  await wordleGames.move(ctx, game, { ...game.play, guesses: [{ word: "ample", userId: "7" }] }, "7");
  wait(31);
  const board = JSON.stringify(await start());
  expect(board).toContain("5 guesses left");
  expect(board).not.toContain("Not ranked");
});

test("a game that was stored without its starter still takes its players' guesses", async () => {
  const ctx = context();
  await startPractice(ctx);
  const { id, channelId, isDaily, revision, movedAt, play } = wordleGames.getActive(ctx);
  ctx.storage.set(
    "wordle.games",
    id,
    JSON.stringify({ id, channelId, isDaily, players: ["8"], revision, movedAt, play }),
  );
  const isGuessOf = (id) => isWordleGuess(ctx, { channelId, type: 0, replyTo: null, author: { id }, content: "crane" });
  expect(["8", "9"].map(isGuessOf)).toEqual([true, false]);
});
