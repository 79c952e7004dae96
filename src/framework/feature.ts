import type { Config } from "../platform/config.ts";
import type { Command, CommandGroup, Hooks } from "./commands/command.ts";
import type { Component } from "./components/component.ts";
import type { Awaitable, GuildContext } from "./context.ts";
import type { EventHandlers } from "./events/handlers.ts";
import type { EventPayloads } from "./events/payloads.ts";
import type { Permission } from "./guards/permissions.ts";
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
import type { SettingsSection } from "./settings/section.ts";
import type { CachedQuery } from "./storage/cached-query.ts";
import type { FeatureVariables } from "./variables/define.ts";

/** A feature's manifest: all that it adds to the bot. Most need only `commands`, and perhaps `settings`. */
export interface Feature extends Availability, Surfaces, Reactions, Oversight {
  /** Settings store it, so it never changes. */
  readonly id: string;
  readonly title: string;
  readonly description: string;
}

/** Where and when it is on. With none of these, it is on everywhere until an admin turns it off. */
interface Availability {
  /** Admins cannot turn it off. */
  readonly alwaysOn?: boolean;
  /** The variables that the operator sets for it, from `defineVariables`. */
  readonly variables?: Pick<FeatureVariables, "declarations">;
  /** Whether the operator has given it what it needs, such as an API key. Without that it is not even registered. */
  available?(config: Config): boolean;
  /** It belongs to the operator's own server, `DISCORD_GUILD_ID`. Other servers are not offered it. */
  readonly homeOnly?: boolean;
  /** Until an admin has set it up it counts as off, and only what is marked `setsUp` can be used. */
  isSetUp?(ctx: Pick<GuildContext, "settings">): boolean;
  /** The same, for a feature that is set up by adding to a list. */
  readonly setUpBy?: Pick<CachedQuery<unknown>, "get" | "isKnownEmpty">;
  /** What the bot's role needs for it, beyond what its commands declare. */
  readonly botPermissions?: readonly Permission[];
}

/** What members, admins and other programs use. */
interface Surfaces {
  readonly commands?: readonly (Command | CommandGroup)[];
  /** Slash commands that only this server has. Call `registerServerCommands` when they change. */
  serverCommands?(ctx: GuildContext): Awaitable<readonly Command[]>;
  readonly components?: readonly Component[];
  readonly settings?: readonly SettingsSection[];
  /** These run around the commands of every feature. */
  readonly hooks?: Hooks;
  readonly routes?: Routes;
  readonly procedures?: readonly Procedure[];
  readonly sharedProcedures?: readonly SharedProcedure[];
}

/** What it does with nobody asking. */
interface Reactions {
  readonly jobs?: readonly Job[];
  /** They arrive only while a companion runs. */
  readonly events?: EventHandlers;
  /** Loads what its handlers need. Events stay with the companion until this succeeds, so an outage loses none. */
  prepareForEvents?(ctx: GuildContext): Promise<unknown> | undefined;
  /** Whether a message is a command for it. It then hears only those messages, and `isClaimed` tells the others. */
  claims?(ctx: GuildContext, message: EventPayloads["messageCreate"]): boolean;
  /** Hands the framework the voice or screening state that an earlier version of this feature tracked itself. */
  readonly migrateMemberState?: MemberStateMigration;
  /** Runs after any of this server's settings or switches were saved. */
  settingsChanged?(ctx: GuildContext): void;
}

/** What it tells about itself. */
interface Oversight {
  /** Its rows of `/status`, about this server only. It is asked while off too, and may return none. */
  status?(ctx: GuildContext): Awaitable<readonly StatusLine[]>;
  readonly gauges?: readonly Gauge[];
  /** For `/setup` and `edgewise doctor`: throws a `UserError` for a fault that settings and permissions do not show. */
  inspect?(ctx: GuildContext): void;
  /**
   * The roles that it gives out, other than those of settings fields, which declare their own `access`. The framework
   * flags staff roles among them, and warns when one feature lets members bypass another.
   */
  roles?(ctx: GuildContext): Awaitable<readonly RoleUse[]>;
  /** What it holds on a member, which `/mydata` exports and erases. */
  readonly memberData?: MemberData;
  /** Whether it has taken this member's roles away, so that no other feature gives any back. Asked while off too. */
  restricts?(ctx: GuildContext, user: RestrictionSubject): Awaitable<boolean>;
  /** Posts a warning from the framework where this server's staff will read it. Returns whether it arrived. */
  alertStaff?(ctx: GuildContext, alert: Message): Promise<boolean>;
}

export function isAvailable(feature: Feature, config: Config): boolean {
  if (feature.homeOnly && config.DISCORD_GUILD_ID === undefined) return false;
  return feature.available?.(config) ?? true;
}

/** Whether it is available in this server. Its admins may still have turned it off. */
export function isOffered(feature: Feature, { config, guildId }: { config: Config; guildId?: string }): boolean {
  return isAvailable(feature, config) && (!feature.homeOnly || guildId === config.DISCORD_GUILD_ID);
}
