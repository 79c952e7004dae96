import { expect, refusal, test } from "../../../../test/harness.ts";

test("/purge deletes only what matches every filter", async ({ guild, sandbox }) => {
  const { member, admin, general } = guild;
  const purge = async (options) => {
    const before = general.messages;
    sandbox.discord.rateLimits.reset();
    await guild.owner.run("purge", { count: 100, ...options });
    await sandbox.idle();
    return before.filter(({ deleted }) => deleted);
  };
  const early = member.say("Free Nitro, before the marker");
  const marker = admin.say("https://example.com/marker");
  const invite = member.say("join discord.gg/abc");
  const scam = member.say("FREE   nitro");
  const ping = member.say(`hi ${admin.mention}`);
  member.say("a reply pings, but mentions nobody", { replyTo: marker });
  const file = member.say("", { files: [new File(["x"], "x.txt")] });
  general.seed(member, "free nitro, pinned", { pinned: true });

  const link = `https://discord.com/channels/${guild.id}/${general.id}/${marker.id}`;
  expect(await purge({ contains: "free nitro", after: link })).toEqual([scam]);
  expect(await purge({ only: "links", user: member })).toEqual([invite]);
  expect(await purge({ only: "mentions" })).toEqual([ping]);
  expect(await purge({ only: "attachments" })).toEqual([file]);

  const wrongId = await guild.mod.run("purge", { count: 100, after: member.id }, refusal);
  expect([wrongId.text, early.deleted]).toEqual([expect.stringContaining("couldn't find that message"), false]);
});
