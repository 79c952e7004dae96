import { eq, sql } from "drizzle-orm";
import * as z from "zod";
import { readAsOwner } from "../../platform/database/installation.ts";
import { guildSettings } from "../../platform/database/schema.ts";
import type { GuildContext } from "../context.ts";
import { type Feature, isOffered } from "../feature.ts";
import type { FormSchema } from "../forms/control.ts";
import type { FeatureState, GuildSettings, SectionEdit } from "../services/settings.ts";
import { type CacheContext, cachedQuery, preloadCachedQueries } from "../storage/cached-query.ts";
import { localValue } from "../storage/local.ts";
import { defaultLocale } from "../text/translate.ts";
import { isTimeZone } from "../time/dates.ts";
import { buildHistoryStatements, buildRevisions } from "./history.ts";
import { mergeEdits, type SectionValues } from "./merge.ts";
import { assertMayChangeSettings } from "./owner-only.ts";
import { readSection, type Sections, type SettingsSection, storedValues, switches } from "./section.ts";

/** The framework itself reads these two settings of the `server` section. */
const serverSectionId = "server";
const languageSetting = z.object({ language: z.string() }).catch({ language: "auto" });
const timeZoneSetting = z.object({ timeZone: z.string().refine(isTimeZone) }).catch({ timeZone: "UTC" });

const discordLocale = localValue<string>("discord-locale");

/** Every command needs the settings, so a save that fails during an outage must not leave the server without them. */
const storedSections = cachedQuery("settings", fetchSections, { staleIfError: true });

async function fetchSections(ctx: CacheContext): Promise<Sections> {
  const { db, guildId, config } = ctx;
  const query = db.select().from(guildSettings).where(eq(guildSettings.guildId, guildId));
  const [rows] = await Promise.all([readAsOwner(db, config.DISCORD_APPLICATION_ID, query), preloadCachedQueries(ctx)]);
  return Object.fromEntries(rows.map(({ section, value }) => [section, value]));
}

export class CachedSettings implements GuildSettings {
  readonly #ctx: Omit<GuildContext, "settings">;
  readonly #parsed = new Map<string, unknown>();
  #sections: Sections = {};
  #discordLocale: string | undefined;

  constructor(ctx: Omit<GuildContext, "settings">) {
    this.#ctx = ctx;
  }

  async load(): Promise<void> {
    this.#setSections(storedSections.peek(this.#ctx) ?? (await storedSections.get(this.#ctx)));
  }

  get<Schema extends FormSchema>(section: SettingsSection<Schema>): z.output<Schema> {
    const { id } = section;
    return this.#memoize(id, () => {
      const { values, invalid } = readSection(section, this.#sections[id]);
      if (invalid) this.#ctx.log.warn("Stored settings are invalid, so defaults stand in", { section: id, invalid });
      return values;
    });
  }

  isSaved({ id }: SettingsSection): boolean {
    return Object.keys(storedValues.parse(this.#sections[id])).length > 0;
  }

  isOn(which: Feature | Feature["id"]): boolean {
    const feature = typeof which === "string" ? this.#ctx.bot.features.find(({ id }) => id === which) : which;
    if (!feature || !this.isSwitchedOn(feature) || feature.setUpBy?.isKnownEmpty(this.#ctx)) return false;
    const { bot, storage } = this.#ctx;
    return feature.isSetUp?.({ bot, storage, settings: this }) ?? true;
  }

  stateOf(feature: Feature): FeatureState {
    if (!this.isSwitchedOn(feature)) return "off";
    return this.isOn(feature) ? "on" : "not-set-up";
  }

  isSwitchedOn(feature: Feature): boolean {
    if (!isOffered(feature, this.#ctx)) return false;
    return feature.alwaysOn === true || this.#getSwitches()[feature.id] !== false;
  }

  get locale(): string {
    const { language } = this.#memoize("server/language", () => languageSetting.parse(this.#sections[serverSectionId]));
    return language === "auto" ? this.#getDiscordLocale() : language;
  }

  get timeZone(): string {
    return this.#memoize("server/timeZone", () => timeZoneSetting.parse(this.#sections[serverSectionId])).timeZone;
  }

  noteDiscordLocale(locale: string): void {
    if (locale === this.#getDiscordLocale()) return;
    discordLocale.set(this.#ctx, locale);
    this.#discordLocale = locale;
  }

  async save<Schema extends FormSchema>(
    section: SettingsSection<Schema>,
    values: z.input<Schema>,
    changedBy: string,
    form?: { readonly seen: SectionValues; readonly t: GuildContext["t"] },
  ): Promise<void> {
    await this.saveAll([{ section, values, form }], changedBy);
  }

  async saveAll(edits: readonly SectionEdit[], changedBy: string): Promise<void> {
    const changes = edits.map(({ section, values, form }) => {
      const edited = section.schema.parse(values);
      return (): [string, unknown] => [
        section.id,
        form ? mergeEdits(form.t, section, { seen: form.seen, edited, current: this.get(section) }) : values,
      ];
    });
    if (changes.length > 0) await this.#write(() => Object.fromEntries(changes.map((merge) => merge())), changedBy);
  }

  reset(sections: readonly SettingsSection[], changedBy: string): Promise<void> {
    return this.#write(() => Object.fromEntries(sections.map(({ id }) => [id, {}])), changedBy);
  }

  switchFeatures(changes: Readonly<Record<string, boolean>>, changedBy: string): Promise<void> {
    return this.#write(() => ({ [switches.id]: { ...this.#getSwitches(), ...changes } }), changedBy);
  }

  #getDiscordLocale(): string {
    this.#discordLocale ??= discordLocale.get(this.#ctx) ?? defaultLocale;
    return this.#discordLocale;
  }

  #getSwitches(): Record<string, boolean> {
    return this.#memoize(switches.id, () => switches.schema.parse(this.#sections[switches.id]));
  }

  #memoize<T>(id: string, parse: () => T): T {
    if (!this.#parsed.has(id)) this.#parsed.set(id, parse());
    return this.#parsed.get(id) as T;
  }

  /** Each change is computed after the previous one is saved, so that concurrent edits do not overwrite each other. */
  async #write(computeChanges: () => Sections, updatedBy: string): Promise<void> {
    const { db, guildId, bot } = this.#ctx;
    await storedSections.change(this.#ctx, async (before) => {
      this.#setSections(before);
      const changes = computeChanges();
      await assertMayChangeSettings({ ...this.#ctx, settings: this }, updatedBy, before, changes);
      const upsert = db
        .insert(guildSettings)
        .values(Object.entries(changes).map(([section, value]) => ({ guildId, section, value, updatedBy })))
        .onConflictDoUpdate({
          target: [guildSettings.guildId, guildSettings.section],
          set: { value: sql`excluded.value`, updatedBy, updatedAt: sql`now()` },
        });
      await db.batch([
        upsert,
        ...buildHistoryStatements(this.#ctx, buildRevisions(bot.features, before, changes), updatedBy),
      ]);
      this.#setSections({ ...before, ...changes });
      return this.#sections;
    });
    for (const feature of bot.features) feature.settingsChanged?.({ ...this.#ctx, settings: this });
  }

  #setSections(sections: Sections): void {
    if (sections !== this.#sections) this.#parsed.clear();
    this.#sections = sections;
  }
}
