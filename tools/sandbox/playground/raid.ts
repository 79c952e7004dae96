import * as z from "zod";
import type { PlaygroundSandbox } from "./view.ts";

const savedSettings = z.array(z.object({ section: z.string(), value: z.record(z.string(), z.unknown()) }));

/** Says what to watch for during a simulated raid, and how to turn on whichever protection is off. */
export async function describeRaid({ guild, sql }: PlaygroundSandbox): Promise<string> {
  const rows = savedSettings.parse(
    (await sql?.("select section, value from guild_settings where guild_id = $1", [guild.id])) ?? [],
  );
  const read = (section: string, key: string): unknown => rows.find((row) => row.section === section)?.value[key];
  const switchedOff = ["raids", "automod"].some((id) => read("features", id) === false);
  const commands = [
    ...(read("raids", "detect") ? [] : [`/raid setup channel:#${guild.modLog.name} timeout:1h`]),
    ...((read("automod", "preset") ?? "off") === "off" ? ["/automod preset level:standard"] : []),
  ];
  if (switchedOff)
    return "A raid is starting, but its protection is turned off. As admin, turn on Raid protection and Automod in /config.";
  if (commands.length === 0)
    return "A raid is starting. Watch the spam disappear, then look for the alert in your log channel, or run /raid status.";
  const heading = `A raid is starting, and ${commands.length === 2 ? "protection is" : "some protection is"} off.`;
  return [`${heading} To turn it on, run this as admin and try again:`, ...commands].join("\n");
}
