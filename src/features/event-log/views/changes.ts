import { AuditLogEvent as Action, OverwriteType, PermissionFlagsBits } from "discord-api-types/v10";
import { colors, type Permission, second } from "edgewise";
import { permissionBits } from "edgewise/members";
import * as z from "zod";
import type { AuditEntry, LogEvent } from "../queue.ts";
import { type Entry, type EntryContext, formatCause } from "./format.ts";
import { explainHiddenText } from "./messages.ts";

type Change = NonNullable<AuditEntry["changes"]>[number];

export const textValue = z.string().nullable().catch(null);
const bitsValue = z.coerce.string().pipe(permissionBits).catch("0").transform(BigInt);

/** Dragging one channel or role moves all the others, and `colors` repeats `color`. */
const skippedKeys = ["position", "colors"];

export function findChange({ changes }: AuditEntry, key: string): Change | undefined {
  return changes?.find((change) => change.key === key);
}

export function buildChannelEntry(
  view: EntryContext,
  { channelId = "", entry }: LogEvent<"channels">,
): Entry | undefined {
  const { ctx, format, showsText } = view;
  const { t } = ctx;
  const channel = format.channel(channelId);
  const name = `#${format.name(findName(entry))}`;
  // A thread's name is text that a member wrote.
  const threadName = showsText ? format.name(findName(entry)) : explainHiddenText(ctx);
  const build = (title: string, color: number, ...lines: string[]): Entry =>
    buildChangeEntry(view, entry, title, color, lines);
  const buildUpdate = (title: string, hiddenKeys: readonly string[]): Entry | undefined => {
    const changes = formatChanges(view, entry, showsText ? [] : hiddenKeys);
    return changes.length > 0 ? build(title, colors.neutral, channel, ...changes) : undefined;
  };

  switch (entry.action_type) {
    case Action.ChannelCreate:
      return build(t("Channel created"), colors.good, `${channel} (${name})`);
    case Action.ChannelUpdate:
      return buildUpdate(t("Channel changed"), ["topic"]);
    case Action.ChannelDelete:
      return build(t("Channel deleted"), colors.bad, name);
    case Action.ThreadCreate:
      return build(t("Thread created"), colors.good, channel, threadName);
    case Action.ThreadUpdate:
      return buildUpdate(t("Thread changed"), ["name"]);
    case Action.ThreadDelete:
      return build(t("Thread deleted"), colors.bad, threadName);
    case Action.InviteCreate:
      return build(t("Invite created"), colors.good, channel, ...formatInvite(view, entry));
    case Action.InviteDelete:
      return build(t("Invite deleted"), colors.bad, channel, ...formatInvite(view, entry));
    default:
      return build(t("Channel permissions changed"), colors.neutral, channel, ...formatOverwrite(view, entry));
  }
}

export function buildRoleEntry(view: EntryContext, { entry }: LogEvent<"roles">): Entry | undefined {
  const {
    ctx: { t },
    format,
  } = view;
  const [role, name] = [format.role(entry.target_id ?? ""), format.name(findName(entry))];
  if (entry.action_type === Action.RoleDelete)
    return buildChangeEntry(view, entry, t("Role deleted"), colors.bad, [name]);
  if (entry.action_type === Action.RoleCreate) {
    const permissions = formatPermissionChanges(view, findChange(entry, "permissions"));
    return buildChangeEntry(view, entry, t("Role created"), colors.good, [`${role} (${name})`, ...permissions]);
  }
  const changes = formatChanges(view, entry, []);
  return changes.length > 0
    ? buildChangeEntry(view, entry, t("Role changed"), colors.neutral, [role, ...changes])
    : undefined;
}

function buildChangeEntry(view: EntryContext, entry: AuditEntry, title: string, color: number, lines: string[]): Entry {
  const footer = entry.target_id ? view.ctx.t("ID: {id}", { id: entry.target_id }) : undefined;
  return { title, color, lines: [...lines, ...formatCause(view, entry.reason)], footer };
}

function findValue(entry: AuditEntry, key: string): unknown {
  const change = findChange(entry, key);
  return change?.new_value ?? change?.old_value;
}

function findName(entry: AuditEntry): string {
  return textValue.parse(findValue(entry, "name")) ?? entry.target_id ?? "";
}

function formatChanges(view: EntryContext, { changes = [] }: AuditEntry, hiddenKeys: readonly string[]): string[] {
  const { t } = view.ctx;
  const labels: Record<string, string> = {
    name: t("Name"),
    topic: t("Topic"),
    parent_id: t("Category"),
    nsfw: t("Age-restricted"),
    rate_limit_per_user: t("Slowmode"),
    bitrate: t("Bitrate"),
    user_limit: t("User limit"),
    archived: t("Closed"),
    locked: t("Locked"),
    color: t("Color"),
    hoist: t("Displayed separately"),
    mentionable: t("Mentionable"),
  };
  const lines = changes
    .filter(({ key }) => !skippedKeys.includes(key))
    .flatMap((change) => {
      const { key, old_value, new_value } = change;
      const label = labels[key];
      if (key === "permissions") return formatPermissionChanges(view, change);
      if (!label) return t("Other settings were changed.");
      if (hiddenKeys.includes(key)) return `${label}: ${explainHiddenText(view.ctx)}`;
      return `${label}: ${formatValue(view, key, old_value)} → ${formatValue(view, key, new_value)}`;
    });
  return [...new Set(lines)];
}

function formatValue({ ctx: { t }, format }: EntryContext, key: string, value: unknown): string {
  if (typeof value === "boolean") return value ? t("Yes") : t("No");
  if (!value) return t("none");
  if (key === "rate_limit_per_user") return t.duration(Number(value) * second);
  if (key === "color") return `#${Number(value).toString(16).padStart(6, "0")}`;
  return key === "parent_id" ? format.channel(String(value)) : format.name(String(value));
}

function formatInvite({ ctx: { t }, format, showsText }: EntryContext, entry: AuditEntry): string[] {
  const [maxAge, maxUses] = [Number(findValue(entry, "max_age")), Number(findValue(entry, "max_uses"))];
  return [
    ...(showsText ? [t("Code: {code}", { code: format.name(textValue.parse(findValue(entry, "code")) ?? "") })] : []),
    ...(maxAge ? [t("Expires after: {duration}", { duration: t.duration(maxAge * second) })] : []),
    ...(maxUses ? [t("Maximum uses: {count}", { count: maxUses })] : []),
  ];
}

function formatOverwrite({ ctx: { t }, format }: EntryContext, entry: AuditEntry): string[] {
  const id = textValue.parse(entry.options?.id) ?? "";
  const target = Number(entry.options?.type) === OverwriteType.Member ? format.user({ id }) : format.role(id);
  const [allow, deny] = [compareBits(findChange(entry, "allow")), compareBits(findChange(entry, "deny"))];
  const reset = (allow.removed | deny.removed) & ~(allow.added | deny.added);
  return [
    t("For: {target}", { target }),
    ...(allow.added ? [t("Allowed: {items}", { items: listPermissions(allow.added) })] : []),
    ...(deny.added ? [t("Denied: {items}", { items: listPermissions(deny.added) })] : []),
    ...(reset ? [t("Reset: {items}", { items: listPermissions(reset) })] : []),
  ];
}

function formatPermissionChanges({ ctx: { t } }: EntryContext, change: Change | undefined): string[] {
  const { added, removed } = compareBits(change);
  return [
    ...(added ? [t("Added: {items}", { items: listPermissions(added) })] : []),
    ...(removed ? [t("Removed: {items}", { items: listPermissions(removed) })] : []),
  ];
}

function compareBits(change: Change | undefined): { added: bigint; removed: bigint } {
  const [before, after] = [bitsValue.parse(change?.old_value), bitsValue.parse(change?.new_value)];
  return { added: after & ~before, removed: before & ~after };
}

function listPermissions(bits: bigint): { permissions: Permission[] } {
  const names = Object.keys(PermissionFlagsBits).filter((name): name is Permission => name in PermissionFlagsBits);
  // This one is an old name for Manage Expressions.
  return {
    permissions: names.filter((name) => bits & PermissionFlagsBits[name] && name !== "ManageEmojisAndStickers"),
  };
}
