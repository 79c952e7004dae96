/** Reads a server's cases from Postgres, after a query has taken the object's outbox there. */
export async function readCases(sandbox, guild) {
  await sandbox.idle();
  await guild.owner.run("banlist");
  return sandbox.sql("select * from moderation_cases where guild_id = $1 order by number", [guild.id]);
}

export async function listStates(sandbox, guild) {
  return (await readCases(sandbox, guild)).map(({ state }) => state);
}
