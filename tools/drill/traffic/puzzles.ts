import type { Person } from "../../sandbox/discord/index.ts";
import { getExpectedRange } from "../evidence.ts";
import type { Attempt } from "../journal.ts";
import { addMembers, describeMember, type Workload, type WorkloadContext } from "./workload.ts";

const SOLUTION = "apple";
const MISSES = ["crane", "moist"];

/** A game of Wordle in a channel of its own, on a date of its own. */
export async function puzzles({ sandbox, guild, journal }: WorkloadContext): Promise<Workload> {
  const players = addMembers(guild, "player", 4);
  const games: { player: Person; date: string; misses: Attempt[]; hit: Attempt }[] = [];
  let dates = 0;

  return {
    async step(random, serial): Promise<void> {
      const [player, channel] = [random.pick(players), guild.addChannel(`game-${serial}`)];
      const date = new Date(Date.UTC(2021, 6, ++dates)).toISOString().slice(0, 10);
      sandbox.upstreams.nyt.publish("wordle", date, { solution: SOLUTION });
      const play = (command: string, options: Record<string, string>): Promise<Attempt> =>
        journal.ask(`/wordle ${command} by ${describeMember(player)}`, { done: /^Wordle ·/ }, (wait) =>
          player.run(`wordle ${command}`, options, { ...wait, channel }),
        );
      if ((await play("play", { puzzle: date })).told !== "done") return;
      const misses = await Promise.all(MISSES.slice(random.between(0, 2)).map((word) => play("guess", { word })));
      games.push({ player, date, misses, hit: await play("guess", { word: SOLUTION }) });
    },
    async addEvidence({ scores }): Promise<void> {
      // Results wait in the outbox until the server's next query.
      await guild.member.run("wordle stats");
      for (const { player, date, misses, hit } of games) {
        const query = "select score from puzzle_results where user_id = $1 and date = $2 and won";
        const rows = await sandbox.sql<{ score: number }>(query, [player.id, date]);
        const game = `${describeMember(player)} on ${date}`;
        scores.push({ subject: `Wins of ${game}`, ...getExpectedRange(hit.told), seen: rows.length });
        const guesses = (end: "min" | "max"): number =>
          misses.reduce((sum, { told }) => sum + getExpectedRange(told)[end], 1);
        for (const { score } of rows) {
          scores.push({ subject: `Guesses of ${game}`, min: guesses("min"), max: guesses("max"), seen: score });
        }
      }
    },
  };
}
