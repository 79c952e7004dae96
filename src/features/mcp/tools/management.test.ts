import { ChannelType } from "discord-api-types/v10";
import { configure, expect } from "../../../../test/harness.ts";
import { test } from "../../../../test/support/mcp.ts";

test("servers are listed and described", async ({ mcp, guild }) => {
  expect((await mcp.call("list_guilds")).text.split("\n")).toContain(`Sandbox | ID: ${guild.id}`);
  expect((await mcp.call("get_guild_info")).data.guild).toMatchObject({
    owner_id: guild.owner.id,
    members: 5,
    channels: 3,
  });
});

test("channels are made, changed, moved, guarded and deleted", async ({ mcp, guild }) => {
  const make = async (tool: string, args: object) => {
    const { id } = (await mcp.call(tool, { ...args })).data.channel;
    return guild.channels.filter((channel) => channel.id === id)[0];
  };
  const category = await make("create_channel", { name: "Info", channel_type: "category" });
  const channel = await make("create_channel", { name: "Big News", topic: "Old", category_id: category.id });
  const channel_id = channel.id;
  expect((await make("create_channel", { name: "help", channel_type: "forum" })).type).toBe(ChannelType.GuildForum);
  await mcp.call("edit_channel", { channel_id, nsfw: true, slowmode_seconds: 30 });
  expect(channel.settings).toMatchObject({ topic: "Old", nsfw: true, rate_limit_per_user: 30, parent_id: category.id });
  await mcp.call("move_channel", { channel_id, position: 0, category_id: "" });
  expect((await mcp.call("list_channels")).text).toContain(`big-news | ID: ${channel_id} | text | position 0\n`);
  expect(await mcp.refusal("edit_channel", { channel_id })).toContain("at least one");
  expect(await mcp.refusal("edit_channel", { channel_id, slowmode: 5 })).toContain('"slowmode"');

  const overwrite = { channel_id, target_type: "member", target_id: guild.member.id, deny: "2048" };
  expect(await mcp.refusal("set_channel_permissions", { ...overwrite, allow: "SEND" })).toContain("decimal string");
  expect(await mcp.refusal("set_channel_permissions", { ...overwrite, target_type: "group" })).toContain("target_type");
  await mcp.call("set_channel_permissions", overwrite);
  expect(guild.member.can("SendMessages", channel)).toBe(false);
  await mcp.call("delete_channel", { channel_id });
  expect(guild.channels).not.toContain(channel);

  expect(await mcp.refusal("create_stage_channel", { name: "Talks" })).toContain("Discord rejected");
  guild.isCommunity = true;
  expect((await make("create_stage_channel", { name: "Talks" })).type).toBe(ChannelType.GuildStageVoice);
});

test("voice channels and the members in them are managed", async ({ mcp, guild }) => {
  const { member } = guild;
  const user_id = member.id;
  guild.botRole.grant("MuteMembers", "DeafenMembers");
  const channel_id = (await mcp.call("create_voice_channel", { name: "Duo", user_limit: 2 })).data.channel.id;
  const settings = guild.channels.at(-1)?.settings;
  await mcp.call("edit_voice_channel", { channel_id, bitrate: 32_000, rtc_region: "rotterdam" });
  expect(settings).toMatchObject({ user_limit: 2, bitrate: 32_000, rtc_region: "rotterdam" });
  await mcp.call("edit_voice_channel", { channel_id, rtc_region: "" });
  expect(settings?.rtc_region).toBeNull();

  expect(await mcp.refusal("move_voice_member", { user_id, channel_id })).toContain("isn't in a voice channel");
  member.joinVoice();
  await mcp.call("move_voice_member", { user_id, channel_id });
  await mcp.call("modify_voice_state", { user_id, deafen: true });
  expect(member.voiceState()).toMatchObject({ channel_id, deaf: true, mute: false });
  await mcp.call("disconnect_voice_member", { user_id });
  expect(member.voiceChannel).toBeUndefined();
});

test("roles and members are managed", async ({ mcp, guild }) => {
  const { member } = guild;
  const user_id = member.id;
  const role_id = (await mcp.call("create_role", { name: "Red", color: 0xff0000, permissions: "1024" })).data.role.id;
  await mcp.call("edit_role", { role_id, hoist: true });
  expect(guild.roleById(role_id)).toMatchObject({ name: "Red", color: 0xff0000, permissions: 1024n, hoist: true });
  expect((await mcp.call("list_roles")).text).toMatch(/^Admins.*\nRed \|/s);

  await mcp.call("assign_role", { user_id, role_id });
  await mcp.call("set_nickname", { user_id, nickname: "Nick" });
  expect((await mcp.call("get_member", { user_id })).data.member).toMatchObject({
    display_name: "Nick",
    roles: [role_id],
  });
  await mcp.call("remove_role", { user_id, role_id });
  await mcp.call("set_nickname", { user_id, nickname: "" });
  await mcp.call("set_nickname", { user_id: guild.bot.id, nickname: "Edge" });
  expect([member.roles.size, member.nick, guild.bot.nick]).toEqual([0, null, "Edge"]);
  expect(await mcp.refusal("assign_role", { user_id, role_id: guild.adminRole.id })).toContain("role is too low");
  await mcp.call("delete_role", { role_id });
  expect(guild.roleById(role_id)).toBeUndefined();

  const first = (await mcp.call("list_members", { limit: 3 })).data;
  const rest = (await mcp.call("list_members", { after: first.next_after })).data;
  expect(new Set([...first.members, ...rest.members].map(({ id }) => id))).toEqual(
    new Set(guild.members.map(({ id }) => id)),
  );
});

test("moderation makes cases, with their reasons in the audit log", async ({ mcp, guild }) => {
  const { member } = guild;
  const user_id = member.id;
  await configure(guild, "moderation", { "Log channel": guild.modLog });
  await mcp.call("timeout_member", { user_id, duration: "10", reason: "Spam" });
  expect(member.timedOut).toBe(true);
  expect(guild.auditLog.at(-1)?.reason).toBe("Case #1 by MCP (10m): Spam");
  expect(guild.modLog.messages[0].text).toContain(`${guild.bot.mention} (MCP)`);
  await mcp.call("remove_timeout", { user_id });
  expect(member.timedOut).toBe(false);
  await mcp.call("warn_member", { user_id, reason: "Last chance" });
  await mcp.call("kick_member", { user_id });
  expect(member.present).toBe(false);

  const spam = guild.general.seed(member, "spam", { age: 1000 });
  await mcp.call("ban_member", { user_id, duration: "3d", delete_message_days: 1 });
  expect([member.banned, spam.deleted]).toEqual([true, true]);
  expect((await mcp.call("get_bans")).data.bans).toMatchObject([{ user_id }]);
  expect((await mcp.call("list_tempbans")).data.cases).toMatchObject([{ number: 5, via: "MCP" }]);
  await mcp.call("unban_member", { user_id });
  expect([member.banned, (await mcp.call("list_tempbans")).data.total]).toEqual([false, 0]);
  expect((await mcp.call("list_cases", { limit: 2 })).data).toMatchObject({
    total: 6,
    cases: [{ action: "unban" }, { action: "ban" }],
  });
  await guild.mod.run("case note", { number: 2, text: "Appealed" });
  expect((await mcp.call("get_case", { number: 2 })).data).toMatchObject({
    case: { action: "untimeout", source: "integration" },
    staff_notes: [{ author_id: guild.mod.id, text: "Appealed" }],
  });
  expect((await mcp.call("list_cases", { user_id: guild.mod.id })).data.total).toBe(0);
  expect(await mcp.refusal("ban_member", { user_id, reason: "for 3 days, flooding" })).toContain("nobody was banned");
  const { data } = await mcp.call("ban_member", { user_id, reason: "flooded for 3 days", duration: "Permanent" });
  expect(data.case).toMatchObject({ action: "ban", expires_at: null });
  expect(await mcp.refusal("ban_member", { user_id: guild.owner.id })).toContain("owner");
  expect(await mcp.refusal("timeout_member", { user_id: guild.mod.id, duration: "29d" })).toContain("28 days");
});

test("settings pass the checks of the modal, and what is left out stays", async ({ mcp, guild, sandbox }) => {
  const change = (values: object, section = "moderation") => ({ section, values });
  await mcp.call("update_settings", change({ logChannel: guild.modLog.id }));
  await mcp.call("update_settings", change({ notifyMembers: false }));
  await mcp.call("update_settings", change({ timeZone: "new york" }, "server"));
  const { text } = await mcp.call("get_settings");
  for (const line of [`logChannel = ["${guild.modLog.id}"]`, "notifyMembers = false", '"America/New_York"']) {
    expect(text).toContain(line);
  }
  await guild.mod.run("warn", { user: guild.member, reason: "x" });
  await sandbox.idle();
  expect([guild.modLog.messages.length, guild.member.dms.length]).toEqual([1, 0]);
  expect((await mcp.call("update_settings", change({ notifyMembers: null }))).text).toContain("notifyMembers = true");

  guild.general.overwrite(guild.everyone, { deny: ["SendMessages"] });
  for (const [args, problem] of [
    [change({ logChannel: guild.general.id }), "I'm missing Send Messages"],
    [change({ logChannel: guild.voice.id }), "isn't an available option"],
    [change({ logChannel: sandbox.guild.general.id }), "isn't an available option"],
    [change({ notifyMembers: "maybe" }), "yes or no"],
    [change({ colour: "red" }), "fields are logChannel, notifyMembers, and recordOutsideActions"],
    [change({ timeZone: "Mars" }, "server"), "don't recognize the time zone"],
    [change({}, "minecraft"), "minecraft isn't available"],
  ] as const) {
    expect(await mcp.refusal("update_settings", args)).toContain(problem);
  }

  await mcp.call("set_feature", { feature: "moderation", enabled: false });
  expect((await mcp.call("list_features")).text).toContain("moderation | off");
  expect(await mcp.refusal("set_feature", { feature: "config", enabled: false })).toContain("config isn't available");
});
