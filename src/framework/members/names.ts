import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { ignoreDiscordErrors } from "../../platform/discord/errors.ts";
import { waitAtMost } from "../../platform/timeout.ts";
import type { GuildContext } from "../context.ts";
import { displayName, type Person, toMember } from "../entities.ts";
import { type HasStorage, localMap } from "../storage/local.ts";
import { day, second } from "../text/duration.ts";
import { mention, plainLine } from "../text/markdown.ts";
import type { MemberRecord } from "./data.ts";

/** The Free plan allows 50 outside calls in a request, and the rest of the request needs some of them. */
const maxLookupCalls = 20;
const lookupTimeout = 3 * second;

/** Display names by user ID. An empty name means that the user does not exist. */
const names = localMap<string>("member-names", { lifetime: day });

/** The cached name, for `/mydata`. */
export const cachedNameRecord: MemberRecord = {
  read: (ctx, userId) => names.get(ctx, userId) || undefined,
  erase: (ctx, userId) => names.delete(ctx, userId),
};

/** A mention with the name beside it. In an embed, a client that has not loaded the member shows only their ID. */
export function mentionWithName(userId: string, name: string | null | undefined): string {
  return name ? `${mention.user(userId)} (${plainLine(name)})` : mention.user(userId);
}

/** `mentionWithName` with the cached name, if there is one. It makes no call. */
export function mentionWithCachedName(ctx: HasStorage, userId: string): string {
  return mentionWithName(userId, names.get(ctx, userId));
}

/** Caches a person's name, which saves a lookup later. It writes a row once a day, or when the name has changed. */
export function cacheName(ctx: HasStorage, person: Person): void {
  saveName(ctx, person.id, displayName(person));
}

/**
 * Looks up the names that are not cached, including those of people who have left, for `mentionWithCachedName`. It
 * never fails: when Discord is slow or down, or the list is very long, the remaining people stay bare mentions.
 * Pass user IDs, or rows that have a `userId`.
 */
export async function loadNames(ctx: GuildContext, users: readonly (string | { userId: string })[]): Promise<void> {
  const userIds = users.map((user) => (typeof user === "string" ? user : user.userId));
  const missing = [...new Set(userIds)].filter((id) => names.get(ctx, id) === undefined);
  if (missing.length === 0) return;
  const lookup = fetchNames(ctx, missing).catch((error: unknown) => ctx.log.warn("Could not look up names", { error }));
  await waitAtMost(lookupTimeout, lookup);
}

/** Puts the name beside each user mention in a text that will be shown in an embed. Like `loadNames`, it never fails. */
export async function addNamesToMentions(ctx: GuildContext, text: string): Promise<string> {
  const userMention = /<@!?(\d{17,20})>/g;
  await loadNames(
    ctx,
    Array.from(text.matchAll(userMention), ([, id = ""]) => id),
  );
  return text.replace(userMention, (_mention, id: string) => mentionWithCachedName(ctx, id));
}

/** One at a time, so that an outage costs one failed call and its retries, however long the list is. */
async function fetchNames(ctx: GuildContext, userIds: readonly string[]): Promise<void> {
  const { discord, guildId } = ctx;
  const deadline = Date.now() + lookupTimeout;
  let calls = 0;
  const mayCall = (): boolean => calls++ < maxLookupCalls && Date.now() < deadline;

  for (const id of userIds) {
    if (!mayCall()) return;
    const member = await ignoreDiscordErrors(
      discord.guilds.getMember(guildId, id),
      Code.UnknownMember,
      Code.UnknownUser,
    );
    if (!member && !mayCall()) return;
    const person = member ? toMember(member) : await ignoreDiscordErrors(discord.users.get(id), Code.UnknownUser);
    saveName(ctx, id, person ? displayName(person) : "");
  }
}

function saveName(ctx: HasStorage, userId: string, name: string): void {
  if (names.get(ctx, userId) !== name) names.set(ctx, userId, name);
}
