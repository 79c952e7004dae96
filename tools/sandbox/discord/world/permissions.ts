import { PermissionFlagsBits } from "discord-api-types/v10";
import type { Channel } from "./channel.ts";
import type { Member } from "./member.ts";

export type Permission = keyof typeof PermissionFlagsBits;

export function bits(names: readonly Permission[]): bigint {
  return names.reduce((all, name) => all | PermissionFlagsBits[name], 0n);
}

export function hasAll(held: bigint, wanted: bigint): boolean {
  return (held & wanted) === wanted;
}

const ALL = Object.values(PermissionFlagsBits).reduce((all, bit) => all | bit);
const WHILE_TIMED_OUT = bits(["ViewChannel", "ReadMessageHistory"]);
const NEED_SENDING = bits(["MentionEveryone", "SendTTSMessages", "AttachFiles", "EmbedLinks"]);

/** What anyone may do in a direct message. */
export const DM_PERMISSIONS = bits(["EmbedLinks", "AttachFiles", "MentionEveryone", "UseExternalEmojis"]);

export function computePermissions(member: Member, channel?: Channel): bigint {
  if (!member.present) return 0n;
  if (member === member.guild.owner) return ALL;
  const base = [member.guild.everyone, ...member.roles].reduce((all, role) => all | role.permissions, 0n);
  if (hasAll(base, PermissionFlagsBits.Administrator)) return ALL;
  const held = channel ? withOverwrites(base, member, channel) : base;
  return member.timedOut ? held & WHILE_TIMED_OUT : held;
}

/** In a thread, the Send Messages bit is inherited from the parent, although it has no effect there. */
function withOverwrites(base: bigint, member: Member, channel: Channel): bigint {
  const { overwrites } = channel.isThread() ? channel.parent : channel;
  let held = base;
  for (const layer of [[member.guild.everyone], [...member.roles], [member]]) {
    const applying = layer.flatMap(({ id }) => overwrites.get(id) ?? []);
    for (const { deny } of applying) held &= ~BigInt(deny);
    for (const { allow } of applying) held |= BigInt(allow);
  }
  if (!hasAll(held, PermissionFlagsBits.ViewChannel)) return 0n;
  return hasAll(held, bits([channel.sending])) ? held : held & ~NEED_SENDING;
}
