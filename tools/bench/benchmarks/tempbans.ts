import { type Figure, percentile, times } from "../benchmark.ts";
import { assertNoTrouble, startStage, until } from "../support/stage.ts";

const SERVERS = 100;
const TEMPBANS = 1_000;
/** Each takes two calls, and Discord allows a bot 50 a second. */
const SPACING_MS = 45;
/** Time for the cron tick to arm them all. */
const LEAD_MS = 15_000;

/** From each ban's expiry until Discord lifts it, by the real clock. */
export default async function* tempbansBenchmark(): AsyncIterable<Figure> {
  await using stack = new AsyncDisposableStack();
  const sandbox = await startStage(stack);
  const { discord, sql } = sandbox;
  const guilds = times(SERVERS, () => discord.createGuild());
  const first = Date.now() + LEAD_MS;
  const tempbans = guilds.flatMap((guild, place) =>
    times(TEMPBANS / SERVERS, (number) => {
      const user = guild.addUser(`banned${number}`);
      guild.ban(user, { reason: "Benchmark" });
      return { guild: guild.id, number, member: user.id, due: first + (number * SERVERS + place) * SPACING_MS };
    }),
  );
  await sql(
    `insert into moderation_cases (guild_id, number, action, state, user_id, moderator_id, created_at, expires_at, ban_reason)
     select guild, number + 1, 'ban', 'active', member, $2, now() - interval '1 day', to_timestamp(due / 1000), 'Benchmark'
     from json_to_recordset($1) as tempban (guild text, number int, member text, due float8)`,
    [JSON.stringify(tempbans), discord.applicationId],
  );

  const liftedAt = new Map<string, number>();
  discord.events.on("dispatch", ({ t, d }) => t === "GUILD_BAN_REMOVE" && liftedAt.set(d.user.id, Date.now()));
  if ((await sandbox.cron()) !== "ok") throw new Error("The cron tick failed");
  await until(() => liftedAt.size === TEMPBANS);
  await assertNoTrouble(sandbox);

  const lateness = tempbans.map(({ member, due }) => (liftedAt.get(member) ?? 0) - due);
  if (Math.min(...lateness) < 0) throw new Error("A ban was lifted early");
  yield { name: "Lateness of 1,000 tempbans over 100 servers, median", value: percentile(lateness, 0.5), unit: "ms" };
  yield { name: "The same, 99th percentile", value: percentile(lateness, 0.99), unit: "ms" };
  yield { name: "The same, the worst", value: percentile(lateness, 1), unit: "ms" };
}
