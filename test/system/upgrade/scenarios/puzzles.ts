import { expect } from "../../../harness.ts";

async function unsavedPuzzleResult({ sandbox }) {
  const { member } = sandbox.discord.createGuild();
  sandbox.upstreams.nyt.publish("wordle", "2021-08-15", { solution: "tulip" });
  await member.run("wordle play", { puzzle: "2021-08-15" });
  // Only the release sends the date as a parameter of its own, so its job keeps failing until the upgrade.
  const date = /^2021-08-15$/;
  const spareFailures = 20;
  for (let count = 0; count < spareFailures; count++) sandbox.bridge.failNext(date);
  await member.run("wordle guess", { word: "tulip" });
  const countAttempts = () => sandbox.bridge.queries.filter(({ params }) => params.includes("2021-08-15")).length;
  await expect.poll(countAttempts).toBeGreaterThan(1);
  const isSaved = async () => /Played\s+1/.test((await member.run("wordle stats")).text);
  return {
    isPending: () => countAttempts() < spareFailures,
    check: () => expect.poll(isSaved, { interval: 2000, timeout: 150_000 }).toBe(true),
  };
}

export const timers = [unsavedPuzzleResult];
