import type { Config } from "../platform/config.ts";
import type { Command, CommandGroup, Hooks } from "./commands/command.ts";
import type { Component } from "./components/component.ts";
import type { Awaitable, GuildContext } from "./context.ts";
import type { AuditLogSubscription } from "./events/audit-log/subscription.ts";
import type { EventHandlers } from "./events/handlers.ts";
import type { EventPayloads } from "./events/payloads.ts";
import type { CommandGrant } from "./guards/grants.ts";
import type { Permission } from "./guards/permissions.ts";
import type { OptionalPermission } from "./health/optional-permissions.ts";
import type { Gauge, StatusLine } from "./health/status.ts";
import type { Job } from "./jobs/job.ts";
import type { MemberData } from "./members/data.ts";
import type { MemberStateMigration } from "./members/migration.ts";
import type { RestrictionSubject } from "./members/restriction.ts";
import type { RoleUse } from "./members/role-uses.ts";
import type { Message } from "./replies/reply.ts";
import type { Procedure } from "./requests/procedure.ts";
import type { Routes } from "./requests/routes.ts";
import type { SharedProcedure } from "./requests/shared-procedure.ts";
import type { Bot } from "./services/bot.ts";
import type { SettingsSection } from "./settings/section.ts";
import type { CachedQuery } from "./storage/cached-query.ts";
import type { Migration } from "./storage/migration.ts";
import type { Translations } from "./text/languages.ts";
import type { FeatureVariables } from "./variables/define.ts";

/**
 * A feature's manifest, which lists everything that it adds to the bot. Most need only `commands` and `settings`.
 *
 * @example
 * export const greetings: Feature = {
 *   id: "greetings",
 *   title: "Greetings",
 *   description: "Say hello to other members",
 *   commands: [greet],
 * };
 */
export interface Feature extends Availability, Interfaces, Tables, BackgroundWork, Reporting {
  /** It is stored in each server's settings, so it must never change. */
  readonly id: string;
  readonly title: string;
  readonly description: string;
  /** Its texts and command names in other languages, by Discord locale. `edgewise translate` writes them. */
  readonly translations?: Translations;
}

/** Where and when the feature is on. By default it is on in every server until an admin turns it off. */
interface Availability {
  /** Admins cannot turn it off. */
  readonly alwaysOn?: boolean;
  /** The variables that the operator sets for it, from `defineVariables`. */
  readonly variables?: Pick<FeatureVariables, "declarations">;
  /** Whether the operator has configured what it needs, such as an API key. If not, its commands are not registered. */
  available?(config: Config): boolean;
  /** Offers the feature only in the operator's own server, `DISCORD_GUILD_ID`. */
  readonly homeOnly?: boolean;
  /** Until this returns true the feature counts as off, and only handlers marked `setsUp` can be used. */
  isSetUp?(ctx: Pick<GuildContext, "bot" | "settings" | "storage">): boolean;
  /** An alternative to `isSetUp`: the feature is set up once this list has an entry. */
  readonly setUpBy?: Pick<CachedQuery<unknown>, "get" | "isKnownEmpty">;
  /** The permissions that the bot's role needs, in addition to those that the commands declare. */
  readonly botPermissions?: readonly Permission[];
  /** Permissions that the feature works without, even if one of its commands lists them in `botPermissions`. */
  readonly optionalPermissions?: readonly OptionalPermission[];
  /** The IDs of the features that it can't work without. The bot doesn't start unless they are listed too. */
  readonly requires?: readonly string[];
  /** Called at start-up with the finished bot. Throws if what other features add to this one doesn't fit. */
  verify?(bot: Bot): void;
}

/** The ways in which members, admins and other programs use the feature. */
interface Interfaces {
  readonly commands?: readonly (Command | CommandGroup)[];
  /** This server's custom slash commands. Call `registerServerCommands` when they change. */
  serverCommands?(ctx: GuildContext): Awaitable<readonly Command[]>;
  readonly components?: readonly Component[];
  readonly settings?: readonly SettingsSection[];
  /** The roles that may use commands without their Discord permissions. It runs for every command, so keep it fast. */
  grants?(ctx: Pick<GuildContext, "bot" | "settings">): readonly CommandGrant[];
  /** These run around the commands of every feature. */
  readonly hooks?: Hooks;
  readonly routes?: Routes;
  readonly procedures?: readonly Procedure[];
  readonly sharedProcedures?: readonly SharedProcedure[];
}

/** The feature's own tables in Postgres. */
interface Tables {
  /** Its Drizzle tables, as in `import * as schema from "./schema.ts"`. A server's rows are found by `guild_id`. */
  readonly schema?: object;
  /** What creates and changes the tables in `schema`, oldest first. `edgewise generate` writes them. */
  readonly migrations?: readonly Migration[];
}

/** What the feature does in the background. */
interface BackgroundWork {
  readonly jobs?: readonly Job[];
  /** Handlers for gateway events, which arrive only while a companion is running. */
  readonly events?: EventHandlers;
  /** Which entries its `auditLogEntry` handler wants, and where. Without it, the handler gets every entry. */
  readonly auditLog?: AuditLogSubscription;
  /**
   * Loads what the event handlers need. The companion keeps the events until this succeeds, so an outage loses none.
   */
  prepareForEvents?(ctx: GuildContext): Promise<unknown> | undefined;
  /**
   * Claims a message as a command. The feature then receives only claimed messages, and others can check `isClaimed`.
   */
  claims?(ctx: GuildContext, message: EventPayloads["messageCreate"]): boolean;
  /** Hands the framework the voice or screening state that an earlier version of this feature tracked itself. */
  readonly migrateMemberState?: MemberStateMigration;
  /** Runs after any of this server's settings or switches were saved. */
  settingsChanged?(ctx: GuildContext): void;
}

/** What the feature reports about itself. */
interface Reporting {
  /** Returns its rows of `/status` for this server, if any. It is called even while the feature is off. */
  status?(ctx: GuildContext): Awaitable<readonly StatusLine[]>;
  readonly gauges?: readonly Gauge[];
  /** For `/setup` and `edgewise doctor`. Throws a `UserError` for a problem that the standard checks would miss. */
  inspect?(ctx: GuildContext): void;
  /**
   * The roles that it assigns, other than those in settings fields, which declare their own `access`. The framework
   * flags staff roles among them, and warns when one feature lets members bypass another.
   */
  roles?(ctx: GuildContext): Awaitable<readonly RoleUse[]>;
  /** The data that it stores about a member, for `/mydata` to export and erase. */
  readonly memberData?: MemberData;
  /** Whether it has restricted this member, so that no other feature adds roles. It is called even while turned off. */
  restricts?(ctx: GuildContext, user: RestrictionSubject): Awaitable<boolean>;
  /**
   * Whether this new member's welcome and roles have to wait. Call `releaseMember` when that ends. The feature gets
   * each event before the others, so a synchronous `memberAdd` handler can decide in time. It is called even while off.
   */
  holds?(ctx: GuildContext, userId: string): boolean;
  /** Posts a warning from the framework where this server's staff will read it. Returns whether it arrived. */
  alertStaff?(ctx: GuildContext, alert: Message): Promise<boolean>;
}

/** Whether the operator has configured everything that the feature needs. */
export function isAvailable(feature: Feature, config: Config): boolean {
  if (feature.homeOnly && config.DISCORD_GUILD_ID === undefined) return false;
  return feature.available?.(config) ?? true;
}

/** Whether the feature is available in this server. The server's admins may still have turned it off. */
export function isOffered(feature: Feature, { config, guildId }: { config: Config; guildId?: string }): boolean {
  return isAvailable(feature, config) && (!feature.homeOnly || guildId === config.DISCORD_GUILD_ID);
}
