import type * as z from "zod";
import { UserError } from "../errors/user-error.ts";
import { type HasStorage, localMap } from "../storage/local.ts";
import { day } from "../text/duration.ts";

// A custom ID is `name:values`, with the state's values as JSON in declaration order, such as `cases:"42",2`.
// Old buttons therefore keep working as long as new fields are optional and added at the end.
// State that is too long is stored in the guild object, and the ID becomes `name#key`.
// A modal's ID also ends in `~nonce`, which carries no state.

const maxLength = 100;
const nonceSuffix = /~[0-9a-f]{8}$/;
const longStates = localMap<unknown[]>("component-state", { lifetime: 30 * day });

export type StateSchema = z.ZodObject;

/** Returns the error to throw when a component's state has expired or is no longer valid. */
export function staleComponentError(): UserError {
  return new UserError("This has expired. Please run the command again.");
}

export function parseComponentName(customId: string): string {
  return customId.replace(nonceSuffix, "").split(/[:#]/, 1)[0] ?? "";
}

export function encodeCustomId(
  ctx: HasStorage,
  name: string,
  schema: StateSchema,
  state: Record<string, unknown>,
): string {
  const values = Object.keys(schema.shape).map((field) => state[field] ?? null);
  const inline = values.length === 0 ? name : `${name}:${JSON.stringify(values).slice(1, -1)}`;
  return inline.length <= maxLength ? inline : storeState(ctx, name, values);
}

/** Makes a custom ID unique. Discord's mobile app caches modals by ID, and would keep showing the first one. */
export function withNonce(ctx: HasStorage, customId: string): string {
  const id = customId.replace(nonceSuffix, "");
  const nonce = `~${crypto.randomUUID().slice(0, 8)}`;
  if (id.length + nonce.length <= maxLength) return id + nonce;
  return storeState(ctx, parseComponentName(id), readValues(ctx, id) ?? []) + nonce;
}

function storeState(ctx: HasStorage, name: string, values: unknown[]): string {
  const key = crypto.randomUUID();
  longStates.set(ctx, key, values);
  return `${name}#${key}`;
}

export function decodeState<Schema extends StateSchema>(
  ctx: HasStorage,
  schema: Schema,
  customId: string,
): z.output<Schema> {
  const values = readValues(ctx, customId);
  const fields = Object.keys(schema.shape).map((field, index) => [field, values?.[index] ?? undefined]);
  const state = schema.safeParse(Object.fromEntries(fields));
  if (!values || !state.success) throw staleComponentError();
  return state.data;
}

function readValues(ctx: HasStorage, customId: string): unknown[] | undefined {
  const { length } = parseComponentName(customId);
  const rest = customId.replace(nonceSuffix, "").slice(length + 1);
  return customId[length] === "#" ? longStates.get(ctx, rest) : parseValues(rest);
}

function parseValues(text: string): unknown[] | undefined {
  try {
    return JSON.parse(`[${text}]`);
  } catch {
    return undefined;
  }
}
