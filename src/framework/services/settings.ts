import type * as z from "zod";
import type { Feature } from "../feature.ts";
import type { FormSchema } from "../forms/control.ts";
import type { SectionValues } from "../settings/merge.ts";
import type { SettingsSection } from "../settings/section.ts";
import type { Translate } from "./translate.ts";

export type FeatureState = "on" | "off" | "not-set-up";

/** New values for one section. */
export interface SectionEdit {
  readonly section: SettingsSection;
  readonly values: SectionValues;
  /** As for `save`. */
  readonly form?: { readonly seen: SectionValues; readonly t: Translate };
}

/** One server's settings. They are stored in Postgres and cached in the object, so reading them makes no query. */
export interface GuildSettings {
  /** The framework calls this before any handler, which can then read synchronously. */
  load(): Promise<void>;
  get<Schema extends FormSchema>(section: SettingsSection<Schema>): z.output<Schema>;
  /** Whether the section's form has been saved, even with the defaults, and not reset since. */
  isSaved(section: SettingsSection): boolean;
  /** Switched on and set up. A feature's own code passes its ID, since importing the manifest would make a cycle. */
  isOn(feature: Feature | Feature["id"]): boolean;
  isSwitchedOn(feature: Feature): boolean;
  stateOf(feature: Feature): FeatureState;
  /** The language of public posts: the one that an admin chose, or else the server's language in Discord. */
  readonly locale: string;
  /** The server's IANA time zone, which admins choose in `/config`. It defaults to UTC. */
  readonly timeZone: string;
  /** Every interaction carries the server's locale, so it never has to be fetched. */
  noteDiscordLocale(locale: string): void;
  /**
   * Replaces the section. `changedBy` is a user ID. Given the values that the user's form first showed, it keeps
   * what others have saved since, and throws a `SettingsConflict` if both changed the same field.
   */
  save<Schema extends FormSchema>(
    section: SettingsSection<Schema>,
    values: z.input<Schema>,
    changedBy: string,
    form?: { readonly seen: SectionValues; readonly t: Translate },
  ): Promise<void>;
  /** Like `save`, for several sections in one transaction. */
  saveAll(edits: readonly SectionEdit[], changedBy: string): Promise<void>;
  /** Restores the defaults of these sections, in one transaction. */
  reset(sections: readonly SettingsSection[], changedBy: string): Promise<void>;
  /** Turns features on and off, by ID. */
  switchFeatures(changes: Readonly<Record<string, boolean>>, changedBy: string): Promise<void>;
}
