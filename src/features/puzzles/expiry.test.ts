import { expect, refusal, test } from "../../../test/harness.ts";
import { bareContext } from "../../../test/support/bare-context.ts";
import { startPractice, wordleGames } from "./wordle/components.ts";
import { isWordleGuess } from "./wordle/events.ts";

const start = (member, puzzle = "practice") => member.run("wordle play", { puzzle });
/** No job is involved, so there is no need to wait for the board's redraw. */
const skip = (sandbox, duration) => sandbox.clock.advance(duration, { wait: false });

test("a game expires 30 minutes after its last move, says so, and frees the channel", async ({ sandbox, guild }) => {
  const { member } = guild;
  const board = await start(member);
  await skip(sandbox, "29m");
  await board.click("Colorblind mode");
  await skip(sandbox, "29m");
  expect((await start(member)).text).toContain("A game is already in progress");
  await skip(sandbox, "1m");
  expect((await member.run("wordle guess", { word: "crane" }, refusal)).text).toContain("expired after 30 minutes");
  expect((await start(member)).text).toContain("Practice Wordle");
  expect((await board.click("Guess", refusal)).text).toContain("expired after 30 minutes");
});

test("a guess in chat after that is told so, once", async ({ sandbox, guild, companion: _ }) => {
  await start(guild.member);
  await skip(sandbox, "30m");
  for (const word of ["crane", "moist"]) guild.member.say(word);
  await sandbox.idle();
  expect(guild.general.messages.filter(({ text }) => text.includes("expired after 30 minutes"))).toHaveLength(1);
});

test("restarting an expired puzzle resumes it, so its clues are not free", async ({ sandbox, guild }) => {
  sandbox.upstreams.nyt.publish("wordle", "2023-02-01", { solution: "apple" });
  await start(guild.member, "2023-02-01");
  await guild.member.run("wordle guess", { word: "ample" });
  await skip(sandbox, "31m");
  const { text } = await start(guild.member, "2023-02-01");
  expect(text).toContain("5 guesses left");
  expect(text).not.toContain("Not ranked");
});

test("a game that was stored without its starter still takes its players' guesses", async () => {
  const ctx = bareContext({
    channel: { id: "1" },
    user: { id: "7", username: "ann" },
    settings: { timeZone: "UTC", get: () => ({ typedGuesses: true }) },
    debounce() {},
  });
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
