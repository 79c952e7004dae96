import { day } from "edgewise";
import { setRules } from "../../../test/support/rules.ts";
import { configure } from "../../../test/support/settings.ts";
import type { Channel, Person, Role } from "../../sandbox/discord/index.ts";
import type { Sandbox } from "../../sandbox/index.ts";
import { rss } from "../../sandbox/web/formats.ts";
import type { Page } from "../../sandbox/web/server.ts";
import { times } from "../benchmark.ts";

export const FEEDS = 3;
/** As on a busy news site. Almost every poll finds something new. */
export const ITEMS_A_DAY = 100;
const ITEMS_LISTED = 20;

/** Sets up every feature except Minecraft in the home server. `newcomer` is the role that auto-role promotes from. */
export async function setUpFeatures(sandbox: Sandbox): Promise<{ newcomer: Role; feedChannel: Channel }> {
  const { guild, upstreams, clock } = sandbox;
  const { admin, general, modLog } = guild;
  const newcomer = guild.addRole("Newcomer");
  const sections = {
    moderation: { "Log channel": modLog },
    "join-roles": { Roles: [newcomer] },
    welcome: { Channel: general },
    "auto-role": { "From role": newcomer, "To role": guild.addRole("Promoted"), "Time in the server": "30d" },
    email: { "Allowed domains": "example.edu", "Verified role": guild.addRole("Verified") },
    levels: {},
    weekly: { "Post in": general },
    "voice-rooms": { Lobbies: [guild.voice] },
    typed: { Prefix: "!" },
  };
  for (const [id, values] of Object.entries(sections)) await configure(guild, id, values);
  await admin.run("automod preset", { level: "standard" });
  await admin.run("eventlog setup", { channel: modLog });
  await admin.run("raid setup");
  await guild.owner.run("antinuke", { mode: "alert" });
  await setRules(sandbox, guild, {
    trigger: { type: "message", match: "word", text: "giveaway" },
    steps: [{ type: "reply", text: "There is none." }],
  });
  const feedChannel = guild.addChannel("news");
  for (const name of times(FEEDS, (index) => `feed${index}`)) {
    const url = upstreams.web.serve(`/${name}.xml`, () => buildBusyFeed(name, clock.now()));
    await admin.run("feed add", { url, channel: feedChannel });
  }
  const document = {
    Title: "Menu",
    URL: `${upstreams.web.url}/menu.pdf`,
    When: formatYesterday(),
    Channel: general,
  };
  await (await admin.run("document add")).submit(document);
  await (await admin.run("wikis add")).submit({ URL: `${upstreams.web.url}/seapedia` });
  await (await admin.run("rolemenu")).submit({ Title: "Colors", Roles: [guild.addRole("Red")] });
  return { newcomer, feedChannel };
}

/** The newest items of a feed that publishes at an even pace. */
function buildBusyFeed(name: string, now: number): Page {
  const interval = day / ITEMS_A_DAY;
  const numbers = times(ITEMS_LISTED, (index) => Math.floor(now / interval) - index);
  const entries = numbers.map((number) => ({
    title: `Story ${number}`,
    link: `https://example.com/${name}/${number}`,
    pubDate: new Date(number * interval).toUTCString(),
    description: "A summary of the story, a few sentences long. ".repeat(4),
  }));
  return rss(name, entries);
}

/** A weekly schedule for yesterday's weekday, so that the document is never due during the simulation. */
function formatYesterday(): string {
  return `${new Date(Date.now() - day).toLocaleString("en", { weekday: "long", timeZone: "UTC" })} 09:00`;
}

/** The donators have their role already, so that each sync finds nothing to change. */
export async function setUpMinecraft({ guild, upstreams }: Sandbox, donators: readonly Person[]): Promise<void> {
  const role = guild.addRole("Donator");
  for (const donator of donators) donator.addRole(role);
  upstreams.minecraft.plugin.donators = donators.map(({ id }) => ({ discord_id: id, tier: "premium" }));
  await configure(guild, "minecraft", {
    "Staff channel": guild.modLog,
    "Restricted role": guild.addRole("Restricted"),
  });
  await configure(guild, "minecraft.donators", { Tiers: `premium = ${role.id}` });
}

export async function assertAllOn({ guild }: Sandbox): Promise<void> {
  const { text } = await guild.admin.run("config");
  if (!text.includes("🟢") || /Not set up|\bOff\b/.test(text)) throw new Error(`A feature is not on: ${text}`);
}
