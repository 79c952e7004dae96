import type { Config } from "../platform/config.ts";
import type { Database } from "../platform/database/client.ts";
import type { Debounce } from "../platform/debounce.ts";
import type { DiscordBlocks } from "../platform/discord/blocks.ts";
import type { Discord } from "../platform/discord/client.ts";
import type { Lock } from "../platform/lock.ts";
import type { Logger } from "../platform/log.ts";
import type { ObjectStorage } from "../platform/object-storage.ts";
import type { Channel, Member, Person } from "./entities.ts";
import type { Bot } from "./services/bot.ts";
import type { CallGuild, CallShared } from "./services/calls.ts";
import type { Companion, CompanionStatus } from "./services/companion.ts";
import type { CounterStore } from "./services/counters.ts";
import type { EventPublisher } from "./services/events.ts";
import type { LocalSql } from "./services/local-sql.ts";
import type { Outbox } from "./services/outbox.ts";
import type { PersistedStore } from "./services/persisted.ts";
import type { GuildSettings } from "./services/settings.ts";
import type { Tally } from "./services/tally.ts";
import type { Timers } from "./services/timers.ts";
import type { Translate } from "./services/translate.ts";

/** A value, or a promise of one. Handlers can return either. */
export type Awaitable<T> = T | Promise<T>;

/** What is available everywhere, in the Worker and in every object. */
export interface AppContext {
  readonly bot: Bot;
  readonly config: Config;
  readonly discord: Discord;
  /** The framework's record of IP bans and rejected tokens. Features use `isDiscordBlock` on an error instead. */
  readonly discordBlocks: DiscordBlocks;
  readonly log: Logger;
  readonly t: Translate;
  /** Use it through `procedure`. */
  readonly callGuild: CallGuild;
  /** Use it through `sharedProcedure`. */
  readonly callShared: CallShared;
  /** For a route, which has no server. Elsewhere use `companion`. */
  companionStatus(): Promise<CompanionStatus>;
}

/** A cron tick, which plans across all servers for the time up to `until`. */
export interface PlanContext extends AppContext {
  readonly db: Database;
  readonly until: Date;
}

/** Code that runs in one server's object. */
export interface GuildContext extends AppContext {
  readonly guildId: string;
  readonly db: Database;
  /** For writes that must not wait for Postgres or wake it. */
  readonly outbox: Outbox;
  readonly settings: GuildSettings;
  /** Use it through `localMap` and `localValue`. */
  readonly storage: ObjectStorage;
  /** Use it through `localTable`. */
  readonly localSql: LocalSql;
  /** Use it through `persistedMap` and `persistedValue`. */
  readonly persisted: PersistedStore;
  /** Use it through `counter`. */
  readonly counters: CounterStore;
  /** Use it through `job`. */
  readonly timers: Timers;
  /** Use it through `scheduleInBackground`. */
  readonly durableTimers: Timers;
  readonly companion: Companion;
  /** For the framework. Features list their handlers under `events` in the manifest. */
  readonly events: EventPublisher;
  readonly tally: Tally;
  /** Other requests can run at every `await`. Use a lock for work that must not overlap. */
  readonly lock: Lock;
  readonly debounce: Debounce;
  /** The interaction that is being answered, if any. Use it through `getOrigin`. */
  readonly interaction?: { readonly id: string; readonly token: string };
}

/** A request from a user, in a server or a direct message. */
export interface CallerContext extends AppContext {
  readonly guildId: string | undefined;
  readonly user: Person;
  readonly channel: Channel;
  /** The caller's and the bot's permissions in this channel. */
  readonly permissions: bigint;
  readonly botPermissions: bigint;
}

/** A request from a member, running in their server's object. Most handlers get this context. */
export interface MemberContext extends GuildContext, CallerContext {
  readonly guildId: string;
  readonly user: Member;
  /** With `actAs`: the ID of the message that made the request. Later messages may be the bot's own reply to it. */
  readonly requestId?: string;
}

/** Enough context for a feature's store. */
export type DatabaseContext = Pick<GuildContext, "db" | "guildId">;

/** Enough context for most views. */
export type ViewContext = Pick<AppContext, "t">;

/** Whether the request is running in a server's object, where it can use settings and storage. */
export function isInServer(ctx: CallerContext): ctx is MemberContext {
  return "settings" in ctx && ctx.user.member !== undefined;
}
