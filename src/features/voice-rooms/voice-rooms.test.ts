import { ChannelType, PermissionFlagsBits } from "discord-api-types/v10";
import { configure, cutConnection, expect, test } from "../../../test/harness.ts";

const names = (guild) => guild.channels.filter(({ isVoice }) => isVoice).map(({ name }) => name);

async function setUp(guild) {
  const lobby = guild.addChannel("Lobby", { type: ChannelType.GuildVoice });
  await configure(guild, "voice-rooms", { Lobbies: [lobby] });
  async function roomFor(person) {
    person.joinVoice(lobby);
    await expect.poll(() => person.voiceChannel.name).toBe(`${person.name}'s room`);
    return person.voiceChannel;
  }
  return { lobby, roomFor };
}

test("each gets a room, muting changes nothing, and only an empty room goes", async ({ guild, companion, sandbox }) => {
  const { roomFor } = await setUp(guild);
  sandbox.bridge.down();
  const [room] = await Promise.all([roomFor(guild.member), roomFor(guild.mod)]);
  guild.member.joinVoice(room, { self_mute: true, self_deaf: true });
  guild.admin.joinVoice(guild.voice);
  guild.admin.leaveVoice();
  await companion.settled();
  guild.mod.leaveVoice();
  await expect.poll(() => names(guild)).toEqual(["Lounge", "Lobby", "member's room"]);
  guild.member.leaveVoice();
  await expect.poll(() => names(guild)).toEqual(["Lounge", "Lobby"]);
});

test("the owner renames, limits and locks it, and whoever stays inherits it", async ({ guild, companion }) => {
  const { lobby, roomFor } = await setUp(guild);
  const [muted, regulars] = [guild.addRole("Muted"), guild.addRole("Regulars")];
  lobby.overwrite(muted, { deny: ["Speak"] });
  lobby.overwrite(regulars, { allow: ["Connect"] });
  const outsider = guild.addMember("outsider", { roles: [muted, regulars] });
  expect((await guild.member.run("room lock")).text).toContain(`join ${lobby.mention}`);

  const room = await roomFor(guild.member);
  guild.mod.joinVoice(room);
  await companion.settled();
  expect((await guild.mod.run("room lock")).text).toContain(`belongs to ${guild.member.mention}`);
  await guild.member.run("room limit", { members: 4 });
  for (const name of ["One", "Two"]) await guild.member.run("room rename", { name });
  expect((await guild.member.run("room rename", { name: "Three" })).text).toContain("doing that too often");
  expect(room).toMatchObject({ name: "Two", settings: { user_limit: 4 } });

  await guild.member.run("room lock");
  expect([outsider, guild.mod, guild.member].map((who) => who.can("Connect", room))).toEqual([false, true, true]);
  guild.member.leaveVoice();
  await companion.settled();
  await guild.mod.run("room unlock");
  expect([outsider.can("Connect", room), outsider.can("Speak", room)]).toEqual([true, false]);
});

test("after downtime orphans go, the lobby is served, and no other channel is touched", async ({
  guild,
  companion,
}) => {
  const { lobby, roomFor } = await setUp(guild);
  const [, kept] = await Promise.all([roomFor(guild.member), roomFor(guild.mod)]);
  const lookalike = guild.addChannel("owner's room", { type: ChannelType.GuildVoice });
  await companion.settled();
  await companion.miss(() => {
    guild.member.leaveVoice();
    guild.mod.leaveVoice();
    guild.owner.joinVoice(kept);
    guild.admin.joinVoice(lobby);
  });
  await expect.poll(() => names(guild)).toEqual(["Lounge", "Lobby", "mod's room", lookalike.name, "admin's room"]);
});

test("a new room is in Postgres at once, so that a wipe cannot orphan it", async ({ guild, companion: _, sandbox }) => {
  const room = await (await setUp(guild)).roomFor(guild.member);
  const recorded = () =>
    sandbox.sql("select name from persisted_values where guild_id = $1 and key = $2", [guild.id, room.id]);
  await expect.poll(recorded).toEqual([{ name: "voice-rooms.made" }]);
});

test("a room whose making got no answer is not made twice", async ({ guild, companion, expectErrors }) => {
  expectErrors(cutConnection);
  const { roomFor } = await setUp(guild);
  guild.faults.inject("POST /guilds/*/channels", { status: 502, times: 1, afterApplying: true });
  await roomFor(guild.member);
  await companion.settled();
  expect(names(guild)).toEqual(["Lounge", "Lobby", "member's room"]);
});

test("an unanswered room is deleted if its owner leaves before the retry", async ({
  guild,
  companion: _,
  sandbox,
  expectErrors,
}) => {
  expectErrors(cutConnection);
  const { lobby } = await setUp(guild);
  const creation = guild.faults.inject("POST /guilds/*/channels", { status: 502, times: 1, afterApplying: true });
  guild.member.joinVoice(lobby);
  await creation.reached;
  guild.member.leaveVoice();
  await sandbox.clock.advance("5s");
  expect(guild.log.filter(({ method }) => method === "DELETE")).toHaveLength(1);
  expect(names(guild)).toEqual(["Lounge", "Lobby"]);
});

test("an owner who joins the lobby goes back to the same room", async ({ guild, companion: _, sandbox }) => {
  const { roomFor } = await setUp(guild);
  const room = await roomFor(guild.member);
  await sandbox.idle();
  expect(await roomFor(guild.member)).toBe(room);
  await sandbox.idle();
  expect(names(guild)).toEqual(["Lounge", "Lobby", "member's room"]);
});

test("with all voice features off, a room stays until its guest has left", async ({ guild, companion, sandbox }) => {
  const room = await (await setUp(guild)).roomFor(guild.member);
  guild.mod.joinVoice(room);
  await sandbox.idle();
  for (const title of ["Music", "Voice rooms"])
    await (await (await guild.admin.run("config")).select(title)).click("Turn off");
  guild.member.leaveVoice();
  guild.mod.joinVoice(room, { self_mute: true });
  await companion.miss(() => {});
  await sandbox.clock.advance("6m");
  expect(names(guild)).toContain("member's room");
  guild.mod.leaveVoice();
  await sandbox.clock.advance("5m");
  expect(names(guild)).toEqual(["Lounge", "Lobby"]);
});

test("a missing permission is explained in the lobby, and leaves no room behind", async ({ guild, companion }) => {
  const { lobby } = await setUp(guild);
  guild.botRole.revoke("MoveMembers");
  guild.member.joinVoice(lobby);
  await companion.settled();
  await expect.poll(() => lobby.messages[0]?.text).toContain("Check my role's permissions");
  await expect.poll(() => names(guild)).toEqual(["Lounge", "Lobby"]);
});

test("turning it off clears rooms that have emptied, and spares the rest", async ({ guild, companion }) => {
  const { roomFor } = await setUp(guild);
  await Promise.all([roomFor(guild.member), roomFor(guild.mod)]);
  await companion.settled();
  await companion.stop();
  guild.mod.leaveVoice();
  await configure(guild, "voice-rooms", { Lobbies: [] });
  await expect.poll(() => names(guild)).toEqual(["Lounge", "Lobby", "member's room"]);
});

test("a name that Discord refuses gives a room with a neutral name", async ({ guild, companion: _ }) => {
  const { lobby } = await setUp(guild);
  guild.disallowedWords.push("turnip");
  const owner = guild.addMember("turnip");
  owner.joinVoice(lobby);
  await expect.poll(() => owner.voiceChannel.name).toBe("Voice room");
  expect((await owner.run("room rename", { name: "Turnip farm" })).text).toContain("doesn't allow that name");

  guild.faults.inject("POST /guilds/*/channels", { status: 400, code: 20031, times: 1 });
  guild.member.joinVoice(lobby);
  await expect.poll(() => guild.member.voiceChannel.name).toBe("Voice room");
});

test("a room inherits the lobby's settings, within the server's boost level", async ({ guild, companion: _ }) => {
  const { lobby, roomFor } = await setUp(guild);
  const settings = {
    bitrate: 256_000,
    rtc_region: "rotterdam",
    nsfw: true,
    video_quality_mode: 2,
    rate_limit_per_user: 30,
  };
  guild.premiumTier = 2;
  lobby.edit({ ...settings, user_limit: 1 });
  expect((await roomFor(guild.member)).settings).toMatchObject({ ...settings, user_limit: 0 });
  guild.premiumTier = 1;
  expect((await roomFor(guild.mod)).settings.bitrate).toBe(128_000);
});

const letOwnersEdit = (guild) => configure(guild, "voice-rooms", { "Give owners the Manage Channel permission": true });

test("only the current owner can edit a room, and gains nothing else", async ({ guild, companion }) => {
  const { lobby, roomFor } = await setUp(guild);
  const { member } = guild;
  const heir = guild.addMember("heir");
  await letOwnersEdit(guild);
  const room = await roomFor(member);
  expect(member.permissions(room) ^ member.permissions(lobby)).toBe(PermissionFlagsBits.ManageChannels);
  expect([member.can("ManageChannels", lobby), heir.can("ManageChannels", room)]).toEqual([false, false]);

  heir.joinVoice(room);
  await companion.settled();
  await member.run("room lock");
  member.leaveVoice();
  await heir.run("room unlock");
  expect([member, heir].map((who) => who.can("ManageChannels", room))).toEqual([false, true]);
});

test("owners get no Manage Channel by default, or in an age-restricted room", async ({ guild, companion: _ }) => {
  const { lobby, roomFor } = await setUp(guild);
  expect(guild.member.can("ManageChannels", await roomFor(guild.member))).toBe(false);
  await letOwnersEdit(guild);
  lobby.edit({ nsfw: true });
  const other = guild.addMember("other");
  expect(other.can("ManageChannels", await roomFor(other))).toBe(false);
});

test("the owner lets a friend into a locked room, but nobody whom the lobby keeps out", async ({
  guild,
  companion: _,
}) => {
  const { lobby, roomFor } = await setUp(guild);
  const { member } = guild;
  const barred = guild.addRole("No voice");
  lobby.overwrite(barred, { deny: ["Connect"] });
  const [friend, stranger] = [guild.addMember("friend"), guild.addMember("stranger")];
  const troll = guild.addMember("troll", { roles: [barred] });
  const room = await roomFor(member);
  const invite = async (guest) => (await member.run("room invite", { member: guest })).text;
  const canJoin = () => [friend, stranger, troll].map((who) => who.can("Connect", room));
  expect(await invite(friend)).toContain("isn't locked");

  await member.run("room lock");
  expect(await invite(friend)).toContain("can now join");
  expect(await invite(troll)).toContain("doesn't have access");
  expect(canJoin()).toEqual([true, false, false]);
  await member.run("room lock");
  expect(canJoin()).toEqual([false, false, false]);
  await member.run("room limit", { members: 1 });
  expect(await invite(friend)).toContain("is full");
  await member.run("room unlock");
  expect(canJoin()).toEqual([true, true, false]);
  expect(room.overwrites.has(friend.id)).toBe(false);
});

test("unlocking survives a deleted role, and keeps what staff changed meanwhile", async ({ guild, companion: _ }) => {
  const { lobby, roomFor } = await setUp(guild);
  const regulars = guild.addRole("Regulars");
  lobby.overwrite(regulars, { allow: ["Connect"] });
  const [stranger, troll] = [guild.addMember("stranger"), guild.addMember("troll")];
  const room = await roomFor(guild.member);
  await guild.member.run("room lock");
  regulars.delete();
  room.overwrite(troll, { deny: ["Connect"] });
  expect((await guild.member.run("room unlock")).text).toBe("Your room is unlocked.");
  expect([stranger, troll].map((who) => who.can("Connect", room))).toEqual([true, false]);
});

test("a full category is named, and a deleted category or lobby breaks nothing", async ({ guild, companion: _ }) => {
  const { lobby, roomFor } = await setUp(guild);
  const category = guild.addChannel("Voice", { type: ChannelType.GuildCategory });
  lobby.edit({ parent_id: category.id });
  for (let index = 0; index < 49; index++) guild.addChannel(`filler-${index}`, { parent_id: category.id });
  guild.mod.joinVoice(lobby);
  await expect.poll(() => lobby.messages[0]?.text).toContain("limit of 50 channels");

  category.delete();
  expect((await roomFor(guild.member)).settings.parent_id).toBeNull();
  lobby.delete();
  expect((await guild.member.run("room lock")).text).toContain("Your room is locked");
  expect((await guild.admin.run("room lock")).text).toContain("Ask an admin to choose a new lobby");
});
