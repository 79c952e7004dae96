import { expect, inject, test } from "vitest";
import { machineCheck, runChecks } from "../../tools/drill/checks/index.ts";
import { startDrill } from "../../tools/drill/drill.ts";
import { waitForEvents } from "../../tools/drill/settle.ts";
import { withRetries } from "../../tools/drill/traffic/workload.ts";
import { InteractionFailed } from "../../tools/sandbox/discord/index.ts";
import { postAsBot } from "../support/messages.ts";

/** These go by the clock, which has no place in a test. */
const TIMED = ["Every acknowledgement within 3 s", machineCheck, "Tempbans lifted on time without Postgres"];

// The checks' own tests feed them made-up evidence. This shows that damage to the real things reaches them.
test("the drill notices damage done to Discord and Postgres behind the bot's back", async () => {
  await using drill = await startDrill({
    seed: "damage",
    seconds: 12,
    faults: [],
    cacheDirectory: inject("cacheDirectory"),
  });
  const { sandbox } = drill;
  const { discord, sql, variables, guild } = sandbox;
  const verdicts = async () => runChecks(await drill.gather()).filter(({ check }) => !TIMED.includes(check));
  await drill.run();
  await drill.tick();
  expect((await verdicts()).flatMap(({ problems }) => problems)).toEqual([]);

  // A busy machine may have lost any step of the run, so no damage here counts on one.
  const everywhere = (list) => [...discord.guilds.values()].flatMap((server) => server[list]);
  const named = (list, name) => everywhere(list).find((one) => one.name === name);
  const [person, channel] = [(name) => named("members", name), (name) => named("channels", name)];
  const say = (where, message) => channel(where).post(discord.application.bot, message);
  const giveRole = (name, role) => person(name).addRole(named("roles", role));

  guild.ban({ user: person("bystander").user });
  guild.unban({ user: [...guild.bans.values()].find(({ user }) => user.name === "outlaw").user });
  await withRetries(() => person("trader-1").run("stock buy", { symbol: "KO", amount: "1" }));
  await withRetries(() => person("listener-1").run("play", { query: "Track 0" }));
  person("talker-1").say("Ten points", { channel: channel("chat") });
  await waitForEvents(sandbox);
  await sql("update stock_portfolios set cash = cash + 0.01");
  await sql(`update guild_settings set value = '{"dailyTokens": 1}' where section = 'ai'`);
  for (const where of ["welcome", "canteen"])
    for (const { text } of channel(where).messages) say(where, { content: text });
  channel("Lobby").guild.addChannel("host-4's room");
  say("private", { content: "Report" });
  say("verify", { content: Array.from({ length: 60 }, (_, index) => `mailbox${index + 1}@example.edu`).join(" ") });
  for (const name of ["student-1", "student-2"]) giveRole(name, "Verified");
  for (const colour of ["Red", "Blue"]) giveRole("chooser-1", colour);
  person("patron-20").removeRole(named("roles", "Donator"));
  await sql("update moderation_cases set reason = 'Forged' where source = 'discord'");
  const raided = channel("lounge-1").guild;
  raided.as(raided.mod).timeOut(person("regular-1"), 60_000);
  const startingWith = (list, prefix) => everywhere(list).find(({ name }) => name.startsWith(prefix));
  startingWith("members", "offender-").edit({ timeoutUntil: new Date(Date.now() + 86_400_000) });
  startingWith("channels", "heated-").overwrites.clear();
  // A command that does need Postgres stands in for moderation.
  sandbox.bridge.down();
  await withRetries(async () => {
    const { reply } = await drill.journal.ask("/stock buy", { done: /^Bought/, isModeration: true }, (wait) =>
      person("trader-2").run("stock buy", { symbol: "KO", amount: "1" }, wait),
    );
    if (!reply) throw new InteractionFailed("/stock buy was late");
  });
  sandbox.bridge.heal();
  // A bot that thinks for ever, and posts its token in a message that is too long.
  const { reply } = await withRetries(async () => {
    const attempt = await drill.journal.ask("/ping", { done: /./ }, (wait) => guild.member.run("ping", {}, wait));
    if (!attempt.reply) throw new InteractionFailed("/ping was late");
    return attempt;
  });
  Object.assign(reply.interaction, { responseType: 5, edited: false });
  await postAsBot(discord, guild.general, { content: variables.DISCORD_TOKEN.padEnd(2001) });

  const after = await verdicts();
  expect(after.filter(({ problems }) => problems.length === 0)).toEqual([]);
  const found = after.flatMap(({ problems }) => problems).join("\n");
  const shared = [
    "Welcomes of",
    'Posts of "Menu',
    "in another server",
    "or its codes",
    "Accounts verified",
    "Colors of",
  ];
  for (const subject of [...shared, "lost the donator role"]) expect(found).toContain(subject);
});
