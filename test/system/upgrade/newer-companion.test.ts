import { expect, test } from "../../harness.ts";
import { checkOutRelease, RELEASE } from "../../support/release.ts";

test(`today's companion works with the Worker of ${RELEASE}`, async ({ startSandbox }) => {
  await using release = await checkOutRelease(RELEASE);
  const sandbox = await startSandbox(release.sandboxOptions);
  const guild = sandbox.discord.createGuild();
  const companion = await sandbox.upstreams.companions.attach(guild);
  try {
    await guild.mod.run("ban", { user: guild.member, duration: "1h" });
    await sandbox.clock.advance("1m");
    // The unban shares its batch with events and frames that the release doesn't know.
    guild.as(guild.admin).createRole("Red");
    guild.as(guild.admin).unban(guild.member);
    await companion.settled();
    await sandbox.idle();
    expect(await sandbox.sql("select state from moderation_cases")).toEqual([{ state: "closed" }]);
    expect(companion.logs.filter(({ level }) => level !== "info")).toEqual([]);
  } finally {
    await companion.stop();
  }
});
