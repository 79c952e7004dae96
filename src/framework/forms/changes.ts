import { type APIComponentInLabel, ComponentType } from "discord-api-types/v10";
import type * as z from "zod";
import { findChannel, findRole, findUser } from "../commands/lookup.ts";
import type { GuildContext } from "../context.ts";
import { type Channel, snowflake } from "../entities.ts";
import { UserError } from "../errors/user-error.ts";
import { plainLine } from "../text/markdown.ts";
import { checkLength, parseYesOrNo } from "../text/parse-values.ts";
import { normalizeName, parseRole } from "../text/role-name.ts";
import { type Entry, entryToList, type Field, type FormSchema, type Inspection, listFields } from "./control.ts";
import { assertNoProblems, findProblems, parseEntries } from "./values.ts";

/** New entries for some of a form's fields, by key. `null` resets a field to its default. */
export type Changes = Readonly<Record<string, Entry | null>>;

/** Returns the modal input for a field. Its type and limits describe what the field accepts. */
export function getModalInput({ t }: Pick<GuildContext, "t">, { key, control, required }: Field): APIComponentInLabel {
  return control.input({ custom_id: key, required, entry: undefined, t });
}

/**
 * Applies changes to a form's current values without showing a modal, as MCP and the dashboard do. It makes the checks
 * that Discord's client would make, and then those of a normal submission. Throws a `UserError` if any fail.
 */
export async function parseChanges<Schema extends FormSchema>(
  ctx: GuildContext,
  schema: Schema,
  current: Readonly<Record<string, unknown>>,
  changes: Changes,
): Promise<z.output<Schema>> {
  const fields = listFields(schema);
  const keys = fields.map(({ key }) => key);
  const unknown = Object.keys(changes).find((key) => !keys.includes(key));
  if (unknown !== undefined) {
    throw new UserError("There is no field named {key}. The available fields are {keys}.", {
      key: plainLine(unknown),
      keys: { list: keys },
    });
  }
  const entries = new Map<string, Entry | undefined>();
  assertNoProblems(
    await findProblems(ctx, fields, async (field) => {
      const { key, control, defaultValue } = field;
      const change = changes[key];
      if (change === undefined || change === null) {
        const value = change === null ? defaultValue : current[key];
        entries.set(key, value === undefined ? undefined : control.toEntry(value));
      } else {
        entries.set(key, await parseEntry({ ctx, saved: current[key] }, getModalInput(ctx, field), change));
      }
    }),
  );
  return parseEntries(ctx, schema, entries, {}, current);
}

/** `ctx` is accessed only to look up a role, channel or member. */
type LookupContext = Pick<Inspection, "ctx" | "saved">;

/**
 * Converts a written value into what Discord's client would submit for this input. It accepts labels and names as well
 * as values and IDs, since those are what people see in a form.
 */
export async function parseEntry(server: LookupContext, input: APIComponentInLabel, written: Entry): Promise<Entry> {
  if (input.type === ComponentType.Checkbox) {
    if (typeof written === "object") throw new UserError("This must be true or false.");
    return parseYesOrNo(written);
  }
  if (input.type === ComponentType.TextInput) {
    if (typeof written === "boolean") throw new UserError("This must be text.");
    return checkLength(entryToList(written).join("\n"), { max: input.max_length });
  }
  const picks = entryToList(written).filter((pick) => pick.trim() !== "");
  const max = ("max_values" in input && input.max_values) || 1;
  if (typeof written === "boolean" || picks.length > max) throw new UserError("You can choose up to {max}.", { max });
  const values = new Set<string>();
  for (const pick of picks) {
    const value = await findChoice(server, input, pick.trim());
    if (value === undefined) {
      throw new UserError("{pick} isn't an available option in this server.", { pick: plainLine(pick) });
    }
    values.add(value);
  }
  return [...values];
}

async function findChoice(
  server: LookupContext,
  input: APIComponentInLabel,
  pick: string,
): Promise<string | undefined> {
  if ("options" in input) {
    const isNamed = (name: string): boolean => normalizeName(name) === normalizeName(pick);
    const exact = input.options.find(({ value }) => value === pick);
    return (exact ?? input.options.find(({ value, label }) => isNamed(value) || isNamed(label)))?.value;
  }
  const { ctx } = server;
  const id = snowflake.safeParse(pick.replace(/^<(?:#|@[&!]?)(\d+)>$/, "$1")).data;
  // A saved ID stays valid, even if its role or channel has since been deleted.
  if (id && [server.saved].flat().includes(id)) return id;
  if (input.type === ComponentType.UserSelect) return id && (await findUser(ctx, id))?.id;
  if (input.type === ComponentType.RoleSelect) {
    return (id ? await findRole(ctx, id) : parseRole(pick, await ctx.discord.guilds.getRoles(ctx.guildId)))?.id;
  }
  if (input.type !== ComponentType.ChannelSelect) return undefined;
  const candidates = id ? [await findChannel(ctx, id)] : await findChannelsByName(ctx, pick);
  const [channel, duplicate] = candidates.filter(
    (found) => found && (input.channel_types?.includes(found.type) ?? true),
  );
  if (duplicate)
    throw new UserError("More than one channel is named {name}. Enter the ID instead.", { name: plainLine(pick) });
  return channel?.id;
}

async function findChannelsByName({ discord, guildId }: GuildContext, text: string): Promise<Channel[]> {
  const channels = await discord.guilds.getChannels(guildId);
  return channels.filter(({ name }) => [normalizeName(name), `#${normalizeName(name)}`].includes(normalizeName(text)));
}
