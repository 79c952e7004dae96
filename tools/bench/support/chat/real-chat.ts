import { readFileSync } from "node:fs";
import { join } from "node:path";
import { day, second } from "edgewise";
import type { ScannedMessage } from "../../../../src/features/automod/filters/index.ts";
import { type Author, regulars, say, start } from "./script.ts";

const entities: Readonly<Record<string, string>> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };
const decode = (text: string): string => text.replace(/&(\w+);/g, (whole, name: string) => entities[name] ?? whole);

/**
 * Reads the Slack channel in the `CONFORMANCE_DATA` folder. It doesn't say when people joined, so each of them is
 * treated as joining just before their first message, which is when automod trusts them least.
 */
export function readRealChat(folder: string): ScannedMessage[] {
  const xml = readFileSync(join(folder, "chat/racket-2019.xml"), "utf8");
  const ids = new Map<string, string>();
  const getId = (name: string): string => {
    if (!ids.has(name)) ids.set(name, regulars(1)[0]?.id ?? "");
    return ids.get(name) ?? "";
  };
  const authors = new Map<string, Author>();
  const entries = xml.matchAll(/<ts>(.*?)<\/ts>\s*<user>(.*?)<\/user>\s*<text>(.*?)<\/text>/gs);
  return [...entries].map(([, time, name = "", text = ""]) => {
    const at = Date.parse(`${time}Z`);
    const author = authors.get(name) ?? { id: getId(name), joinedAt: at };
    authors.set(name, author);
    return say(author, (at - start) / second, toDiscordMarkup(decode(text), getId));
  });
}

function toDiscordMarkup(slack: string, getId: (name: string) => string): string {
  const converted = slack
    .replace(/```.*?```|`[^`\n]+`|(?<!\S)([*~])(\S[^*~\n]*)\1/gs, (whole, mark?: string) =>
      mark ? mark + whole + mark : whole,
    )
    .replace(/<([^<>|]+)(?:\|([^<>]*))?>/g, (_, target: string, label?: string) => {
      if (target.startsWith("@") || target.startsWith("#")) return `<${target[0]}${getId(target.slice(1))}>`;
      if (target.startsWith("!")) return target === "!here" ? "@here" : "@everyone";
      // Slack adds a label when someone types an address without its scheme.
      if (label !== undefined && target.endsWith(label)) return label;
      return label ? `[${label}](${target})` : target;
    });
  // Slack escapes these once, and the XML file escapes them again.
  return decode(converted);
}

/** The same chat, with everyone typing `factor` times as fast. */
export function speedUp(messages: readonly ScannedMessage[], factor: number): ScannedMessage[] {
  const scale = (at: number): number => start + (at - start) / factor;
  return messages.map((message) => ({ ...message, at: scale(message.at), joinedAt: scale(message.joinedAt ?? 0) }));
}

/** A busy server: every hour of the chat happens at once, with its own people, in one of 20 channels. */
export function overlay(messages: readonly ScannedMessage[]): ScannedMessage[] {
  const period = day / 24;
  return messages.map((message) => {
    const slice = Math.floor(message.at / period);
    const shift = start - slice * period;
    return {
      ...message,
      authorId: String(BigInt(message.authorId) + BigInt(slice) * 10_000n),
      channelId: `channel-${slice % 20}`,
      at: message.at + shift,
      joinedAt: (message.joinedAt ?? 0) + shift,
    };
  });
}
