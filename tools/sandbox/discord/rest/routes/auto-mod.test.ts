import { expect } from "vitest";
import { BlockedByAutoMod } from "../../index.ts";
import { outcome, test } from "../../test-kit.ts";

const keywordRule = (trigger_metadata, more = {}) => ({
  ...{ name: "Words", event_type: 1, trigger_type: 1, enabled: true },
  ...{ actions: [{ type: 1 }], trigger_metadata, ...more },
});

test("AutoMod rules are refused as Discord refuses them", async ({ guild }) => {
  const rules = `/guilds/${guild.id}/auto-moderation/rules`;
  const create = (rule) => outcome(`POST ${rules}`, rule);
  expect(await outcome(`GET ${rules}`)).toBe(50013);
  guild.botRole.grant("ManageGuild");

  const malformed = [
    keywordRule({ keyword_filter: ["x".repeat(61)] }),
    keywordRule({ allow_list: Array.from({ length: 101 }, (_, index) => `word${index}`) }),
    keywordRule({ regex_patterns: ["a(?!b)"] }),
    keywordRule({}, { exempt_roles: Array.from({ length: 21 }, (_, index) => guild.addRole(`${index}`).id) }),
    keywordRule({}, { trigger_type: 6 }),
    keywordRule({}, { trigger_type: 3, actions: [{ type: 3, metadata: { duration_seconds: 60 } }] }),
  ];
  for (const rule of malformed) expect(await create(rule)).toBe(50035);

  const mentions = keywordRule({ mention_total_limit: 5 }, { trigger_type: 5 });
  expect(await create(mentions)).toBe("ok");
  expect(await create(mentions)).toBe(50035);
  guild.isCommunity = true;
  expect(await outcome(`DELETE ${rules}/${guild.autoMod.rules[0].id}`)).toBe(200006);
  expect(guild.violations).toHaveLength(malformed.length);
});

test("an AutoMod rule blocks messages and edits, except for exempt members and channels", ({ guild, dispatches }) => {
  guild.botRole.grant("ManageGuild");
  const exemptions = { exempt_roles: [guild.modRole.id], exempt_channels: [guild.modLog.id] };
  const rule = guild.autoMod.create(keywordRule({ keyword_filter: ["cat*"], allow_list: ["catalog"] }, exemptions));

  const message = guild.member.say("a wildcat catalog");
  expect(() => guild.member.editMessage(message, "Catch!")).toThrow(BlockedByAutoMod);
  expect(dispatches.find(({ t }) => t === "AUTO_MODERATION_ACTION_EXECUTION").d).toMatchObject({
    rule_id: rule.id,
    matched_keyword: "cat*",
    matched_content: "Catch!",
  });
  expect(guild.auditLog.at(-1)).toMatchObject({ action: "AutoModerationBlockMessage", targetId: guild.member.id });
  expect(() => guild.member.say("cat")).toThrow(BlockedByAutoMod);

  guild.mod.say("cat");
  guild.admin.say("cat");
  guild.member.say("cat", { channel: guild.addThread(guild.modLog, "Pets") });
  expect(guild.general.messages.map(({ text }) => text)).toEqual(["a wildcat catalog", "cat", "cat"]);
});
