import { ChannelType } from "discord-api-types/v10";
import type { Directory } from "../snapshot.ts";

/** A person, role or channel, as pickers list it and as people type it. */
export interface Entry {
  id: string;
  /** With its sign: `@member`, `#general`. */
  label: string;
  description?: string | undefined;
  mention: string;
  avatarId?: string;
}

const MEMBERSHIP_LABELS = { member: undefined, banned: "Banned", gone: "Not in the server" };

export function personEntries({ people }: Directory): Entry[] {
  return people.map(({ id, name, membership }) => ({
    id,
    label: `@${name}`,
    description: MEMBERSHIP_LABELS[membership],
    mention: `<@${id}>`,
    avatarId: id,
  }));
}

export function roleEntries({ roles }: Directory): Entry[] {
  return roles.map(({ id, name }) => ({ id, label: `@${name}`, description: "Role", mention: `<@&${id}>` }));
}

export function channelEntries({ channels }: Directory, types: ChannelType[] = []): Entry[] {
  return channels
    .filter(({ type }) => (types.length > 0 ? types.includes(type) : type !== ChannelType.DM))
    .map(({ id, name }) => ({ id, label: `#${name}`, mention: `<#${id}>` }));
}

export function allEntries(directory: Directory): Entry[] {
  return [...personEntries(directory), ...roleEntries(directory), ...channelEntries(directory)];
}

/** Finds what was typed as a name (any case, with or without its sign), a mention or an ID. */
export function findEntries(entries: Entry[], typed: string): Entry[] {
  const name = typed.replace(/^[@#]/, "");
  const exact = entries.filter(
    ({ id, label, mention }) => id === typed || mention === typed || label.slice(1) === name,
  );
  return exact.length > 0 ? exact : entries.filter(({ label }) => label.slice(1).toLowerCase() === name.toLowerCase());
}

/** Turns `@member` and `#general` into mentions, as Discord's client does before sending. Code is left alone. */
export function encodeMentions(text: string, directory: Directory): string {
  const entries = allEntries(directory).sort((a, b) => b.label.length - a.label.length);
  const names = entries.map(({ label }) => label.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")).join("|");
  const pattern = new RegExp(`(\`+)[^]*?\\1|(?<![\\p{L}\\p{N}\\\\/<])(?:${names})(?![\\p{L}\\p{N}_-])`, "giu");
  return text.replace(pattern, (found) => {
    const sameSign = entries.filter(({ label }) => label[0] === found[0]);
    return findEntries(sameSign, found)[0]?.mention ?? found;
  });
}
