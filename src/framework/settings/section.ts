import type { APIButtonComponent } from "discord-api-types/v10";
import * as z from "zod";
import type { Awaitable, MemberContext } from "../context.ts";
import { recordDeclaration } from "../declarations.ts";
import { type FormSchema, listFields } from "../forms/control.ts";

/** The stored values of each section, by section ID. */
export type Sections = Readonly<Record<string, unknown>>;

/** One form's worth of a feature's settings. Its schema gives the modal, the validation and the reference page. */
export interface SettingsSection<Schema extends FormSchema = FormSchema> {
  /** Postgres stores the values under it, so it never changes. */
  readonly id: string;
  readonly title: string;
  readonly description: string;
  readonly schema: Schema;
  /**
   * Only the server's owner can change it, by any route. The same then goes for its feature's switch and, while the
   * feature is on, for turning off anything that it `requires`. The operator's settings file isn't restricted.
   */
  readonly serverOwnerOnly?: boolean;
  /** Fine-tuning that `/setup` leaves out. It is still in `/config`. */
  readonly advanced?: boolean;
  /** Translated advice about the current values, shown below them in `/config` and `/setup`. Keep it short. */
  note?(ctx: MemberContext): Awaitable<string | undefined>;
  /** Up to two buttons, such as a preview, shown beside its Edit button. */
  actions?(ctx: MemberContext): APIButtonComponent[];
}

/**
 * Declares a group of settings. Its schema provides the form in `/config`, the dashboard's page and the settings file's keys.
 *
 * @example
 * const greetingSettings = settingsSection({
 *   id: "greetings",
 *   title: "Greetings",
 *   description: "Choose where greetings are posted",
 *   schema: z.object({ channel: field.channel("Channel").optional() }),
 * });
 *
 * const { channel } = ctx.settings.get(greetingSettings);
 */
export function settingsSection<Schema extends FormSchema>(section: SettingsSection<Schema>): SettingsSection<Schema> {
  recordDeclaration("settings section", section.id);
  const required = listFields(section.schema).find((field) => field.required);
  if (required) throw new Error(`The setting ${section.id}.${required.key} must be optional or have a default`);
  return section;
}

/** Which features an admin has switched on or off, by ID. It is stored like a section. */
export const switches = { id: "features", schema: z.record(z.string(), z.boolean()).catch({}) };

export const storedValues = z.record(z.string(), z.unknown()).catch({});

/** Replaces invalid fields with defaults, so that a row edited by hand cannot lock admins out of the form that fixes it. */
export function readSection<Schema extends FormSchema>(
  { schema }: SettingsSection<Schema>,
  stored: unknown,
): { values: z.output<Schema>; invalid?: unknown[] } {
  const given = storedValues.parse(stored);
  const parsed = schema.safeParse(given);
  if (parsed.success) return { values: parsed.data };
  const invalid = parsed.error.issues.map(({ path }) => path[0]);
  const rest = Object.fromEntries(Object.entries(given).filter(([key]) => !invalid.includes(key)));
  return { values: schema.safeParse(rest).data ?? schema.parse({}), invalid };
}
