import { ApplicationFlags } from "discord-api-types/v10";
import { expect } from "../../harness.ts";
import { readHierarchy, test } from "./helpers.ts";

const describeTruth = (guild) => ({
  name: guild.name,
  ownerId: guild.owner.id,
  roles: guild.roles.map(({ name }) => name),
  botRoles: [...guild.bot.roles].map(({ id }) => id),
});

/** Discord loses the events, and nothing tells the bot. */
function withoutEvents({ discord: { gateway } }, act) {
  const { serves } = gateway;
  gateway.serves = () => false;
  const result = act();
  gateway.serves = serves;
  return result;
}

test("events keep the hierarchy current, even across hibernation", async ({ sandbox, guild, companion }) => {
  // Announcing the server is enough to fill the cache.
  await companion.miss(() => {});
  const [red, blue] = ["Red", "Blue", "Green"].map((name) => guild.addRole(name));
  guild.modRole.edit({ name: "Mods" });
  red.moveAbove(guild.botRole);
  blue.delete();
  guild.bot.addRole(red);
  guild.as(guild.owner).editServer({ name: "Renamed", owner: guild.admin });
  await sandbox.idle();
  await sandbox.evict("Guild", guild.id);
  expect(await readHierarchy(guild)).toEqual({ ...describeTruth(guild), fetched: false });

  await companion.miss(() => red.moveBelow(guild.modRole));
  expect(await readHierarchy(guild)).toEqual({ ...describeTruth(guild), fetched: false });
});

test("the bot's own roles stay current without the members intent", async ({ sandbox, guild }) => {
  const { application } = sandbox.discord;
  const { flags } = application;
  application.flags = ApplicationFlags.GatewayMessageContentLimited;
  const companion = await sandbox.upstreams.companions.attach(guild);
  application.flags = flags;
  try {
    await companion.miss(() => {});
    guild.bot.addRole(guild.addRole("Red"));
    await sandbox.idle();
    expect(await readHierarchy(guild)).toEqual({ ...describeTruth(guild), fetched: false });
  } finally {
    await companion.stop();
  }
});

test("it's fetched while the companion is cut off, and once after it returns", async ({
  sandbox,
  guild,
  companion,
}) => {
  await companion.miss(() => {});
  companion.link.cut();
  await expect.poll(async () => (await (await sandbox.fetch("/health")).json()).companion).toBe("offline");
  guild.addRole("Red");
  expect(await readHierarchy(guild)).toEqual({ ...describeTruth(guild), fetched: true });
  companion.link.restore();
  await companion.settled();
  expect(await readHierarchy(guild)).toEqual({ ...describeTruth(guild), fetched: true });
  expect((await readHierarchy(guild)).fetched).toBe(false);
});

test("the interaction exposes a lost event, and a refusal is checked again", async ({ sandbox, guild, companion }) => {
  await companion.miss(() => {});
  const red = withoutEvents(sandbox, () => guild.addRole("Red"));
  expect((await guild.member.run("grantable", { id: red.id })).text).toBe("Yes");

  const changes = [
    () => guild.member.addRole(guild.addRole("Blue")),
    () => guild.everyone.grant("BanMembers"),
    () => guild.botRole.revoke("KickMembers"),
    () => red.moveAbove(guild.botRole),
  ];
  for (const change of changes) {
    expect((await readHierarchy(guild)).fetched).toBe(false);
    withoutEvents(sandbox, change);
    const options = change === changes.at(-1) ? { role: red } : {};
    expect(await readHierarchy(guild, options)).toEqual({ ...describeTruth(guild), fetched: true });
  }
});

test("a fetch that an event overtakes isn't cached", async ({ sandbox, guild, companion }) => {
  await companion.settled();
  const hold = guild.faults.inject(`GET /guilds/${guild.id}`, { hold: true, afterApplying: true, times: 1 });
  const slow = readHierarchy(guild);
  await hold.reached;
  guild.addRole("Red");
  await companion.settled();
  hold.lift();
  await slow;
  await sandbox.idle();
  expect(await readHierarchy(guild)).toMatchObject(describeTruth(guild));
});
