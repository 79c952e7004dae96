import { isDeepStrictEqual } from "node:util";
import { type APIAuditLogEntry, AuditLogEvent } from "discord-api-types/v10";
import type { Guild } from "./guild.ts";
import { getSnowflakeTime } from "./snowflake.ts";

const RETENTION = 45 * 24 * 60 * 60_000;
/** Discord doesn't publish how long it keeps adding to one entry. This is an estimate. */
const MERGE_WINDOW = 5 * 60_000;

export type AuditAction = keyof typeof AuditLogEvent;

export interface AuditChange {
  key: string;
  old_value?: unknown;
  new_value?: unknown;
}

export interface AuditDetails {
  changes?: AuditChange[];
  options?: Record<string, string>;
}

/** An entry as tests compare it. `guild.auditEntries.all` has the full entries. */
export interface AuditEntry {
  action: AuditAction;
  actorId: string;
  targetId: string | null;
  reason: string | undefined;
}

interface StoredEntry extends AuditEntry, AuditDetails {
  id: string;
}

export class AuditLog {
  readonly #entries: StoredEntry[] = [];
  readonly #guild: Guild;

  constructor(guild: Guild) {
    this.#guild = guild;
  }

  /** The entries of the last 45 days as Discord sends them, oldest first. */
  get all(): APIAuditLogEntry[] {
    const since = this.#guild.world.now() - RETENTION;
    return this.#entries.filter(({ id }) => getSnowflakeTime(id) > since).map(toJSON);
  }

  get summary(): AuditEntry[] {
    return this.#entries.map(({ action, actorId, targetId, reason }) => ({ action, actorId, targetId, reason }));
  }

  add(entry: AuditEntry & AuditDetails): void {
    const guild = this.#guild;
    const earlier = entry.action === "MessageDelete" ? this.#findMergeable(entry) : undefined;
    // Only the count changes, and no event is sent.
    if (earlier) earlier.options = { ...earlier.options, count: String(Number(earlier.options?.count) + 1) };
    else {
      const stored = { ...entry, id: guild.world.createId() };
      this.#entries.push(stored);
      if (!guild.bot.can("ViewAuditLog")) return;
      guild.dispatch("GUILD_AUDIT_LOG_ENTRY_CREATE", { ...toJSON(stored), guild_id: guild.id });
    }
  }

  #findMergeable({ action, actorId, targetId, options }: AuditEntry & AuditDetails): StoredEntry | undefined {
    const since = this.#guild.world.now() - MERGE_WINDOW;
    return this.#entries.findLast(
      (each) =>
        each.action === action &&
        each.actorId === actorId &&
        each.targetId === targetId &&
        each.options?.channel_id === options?.channel_id &&
        getSnowflakeTime(each.id) > since,
    );
  }
}

/** The `changes` between two versions of an object. A value that is null is left out, as on Discord. */
export function listChanges(before: object, after: object): AuditChange[] {
  const [oldValues, newValues] = [new Map(Object.entries(before)), new Map(Object.entries(after))];
  return [...new Set([...oldValues.keys(), ...newValues.keys()])]
    .map((key) => ({ key, old_value: oldValues.get(key) ?? undefined, new_value: newValues.get(key) ?? undefined }))
    .filter(
      ({ key, old_value, new_value }) => !["id", "guild_id"].includes(key) && !isDeepStrictEqual(old_value, new_value),
    );
}

function toJSON({ id, action, actorId, targetId, reason, changes, options }: StoredEntry): APIAuditLogEntry {
  const entry = { id, action_type: AuditLogEvent[action], user_id: actorId, target_id: targetId };
  return { ...entry, reason, changes, options } as APIAuditLogEntry;
}
