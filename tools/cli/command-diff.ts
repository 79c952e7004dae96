import { isDeepStrictEqual } from "node:util";
import { type APIApplicationCommand, ApplicationCommandType } from "discord-api-types/v10";
import type { Registration } from "../../src/framework/commands/registration.ts";

type Command = Registration | APIApplicationCommand;

/** The fields that we set when registering. Discord adds IDs, versions and deprecated fields of its own. */
const DECLARED_FIELDS = [
  "description",
  "options",
  "default_member_permissions",
  "nsfw",
  "contexts",
  "integration_types",
  "name_localizations",
  "description_localizations",
];

/** Returns a line for each command that registering `wanted` would add (+), change (~) or remove (-). */
export function diffCommands(registered: Command[], wanted: Command[]): string[] {
  const before = new Map(registered.map((command) => [formatLabel(command), command]));
  const after = new Map(wanted.map((command) => [formatLabel(command), command]));
  const written = [...after].flatMap(([label, command]) => {
    const old = before.get(label);
    if (!old) return [`+ ${label}`];
    const fields = findChangedFields(old, command);
    return fields.length > 0 ? [`~ ${label}: ${fields.join(", ")}`] : [];
  });
  return [...written, ...[...before.keys()].filter((label) => !after.has(label)).map((label) => `- ${label}`)];
}

function formatLabel({ name, type = ApplicationCommandType.ChatInput }: Command): string {
  return type === ApplicationCommandType.ChatInput ? `/${name}` : `${name} (${ApplicationCommandType[type]} command)`;
}

function findChangedFields(registered: Command, wanted: Command): string[] {
  const before = new Map(Object.entries(registered));
  const after = new Map(Object.entries(wanted));
  // If this is omitted, Discord uses the application's own setting, so any value matches.
  if (!after.get("integration_types")) before.delete("integration_types");
  return DECLARED_FIELDS.filter(
    (field) => !isDeepStrictEqual(normalize(before.get(field)), normalize(after.get(field))),
  );
}

/** Discord may omit or fill in values that are false, null or empty, so we treat them all as missing. */
function normalize(value: unknown): unknown {
  if (Array.isArray(value)) return value.length > 0 ? value.map(normalize) : undefined;
  if (value === null || value === false || value === "") return undefined;
  if (typeof value !== "object") return value;
  const entries = Object.entries(value)
    .map(([key, inner]) => [key, normalize(inner)])
    .filter(([, inner]) => inner !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
