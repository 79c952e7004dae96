import { ComponentType } from "discord-api-types/v10";
import * as z from "zod";
import type { GuildContext } from "../context.ts";
import { UserError } from "../errors/user-error.ts";
import { findChangedKeys } from "../settings/merge.ts";
import { translator } from "../text/translate.ts";
import { getModalInput, parseEntry } from "./changes.ts";
import { type Field, type FormSchema, type Inspection, listFields } from "./control.ts";
import { assertNoStaffRole, createInspection } from "./values.ts";

type Values = Record<string, unknown>;

/** A problem with a value in a settings file. `path` is empty if it concerns the whole form. */
export interface ValueProblem {
  readonly path: readonly string[];
  readonly message: string;
}

/** A form's values in their stored shape. They must not be saved if there are `errors`. */
export interface WrittenValues {
  readonly values: Values;
  readonly errors: readonly ValueProblem[];
  /** Valid values that do not work in the server right now, such as a deleted channel. */
  readonly warnings: readonly ValueProblem[];
}

/** Settings files are always in English, like the settings reference. */
const t = translator();

const word = z.union([z.string(), z.number().transform(String)]);
const entrySchema = z.union([word, z.boolean(), z.array(word)]);

class ServerRequiredError extends Error {}

const rejectLookup = (): Promise<never> => Promise.reject(new ServerRequiredError());

const offlineInspection: Inspection = {
  get ctx(): never {
    throw new ServerRequiredError();
  },
  fetchHierarchy: rejectLookup,
  standing: rejectLookup,
};

/**
 * Parses a form's values from a file. Each may be written the way it is stored or the way it is entered in the form.
 * Values that equal the `saved` ones are not checked. Without `server`, names cannot be looked up.
 */
export async function parseWrittenValues(
  schema: FormSchema,
  written: Readonly<Values>,
  server?: { readonly ctx: GuildContext; readonly saved: Readonly<Values> },
): Promise<WrittenValues> {
  const shared = server && createInspection(server.ctx);
  const changed = findChangedKeys(server?.saved ?? {}, written);
  const fields = listFields(schema).filter(({ key }) => changed.includes(key));
  const values = { ...written };

  async function checkEach(check: (field: Field, inspection: Inspection) => unknown): Promise<ValueProblem[]> {
    const problems: ValueProblem[] = [];
    for (const field of fields.filter(({ key }) => values[key] !== undefined)) {
      try {
        await check(field, shared ? { ...shared, saved: server.saved[field.key] } : offlineInspection);
      } catch (error) {
        problems.push(describeProblem(field, error));
      }
    }
    return problems;
  }

  let errors = await checkEach(async (field, inspection) => {
    values[field.key] = await parseValue(schema.shape[field.key], field, written[field.key], inspection);
  });
  if (errors.length === 0) {
    const issues = schema.safeParse(values).error?.issues ?? [];
    errors = issues.map(({ path, message }) => ({ path: path.map(String), message }));
  }
  if (errors.length > 0 || !server) return { values, errors, warnings: [] };
  return {
    values,
    errors: await checkEach(({ key, control }, inspection) => assertNoStaffRole(control, values[key], inspection)),
    warnings: await checkEach(({ key, control }, inspection) => control.inspect?.(values[key], inspection)),
  };
}

async function parseValue(stored: z.ZodType, field: Field, written: unknown, inspection: Inspection): Promise<unknown> {
  const input = getModalInput({ t }, field);
  const entry = entrySchema.safeParse(written).data;
  const isStoredShape = stored.safeParse(written).success;
  // Text is parsed by the field even if it could be stored as it is, because the field also normalizes it.
  const isText = input.type === ComponentType.TextInput && typeof written !== "number";
  if (entry === undefined || (isStoredShape && !isText)) return written;
  try {
    return await field.control.fromEntry(await parseEntry(inspection, input, entry), {}, inspection);
  } catch (error) {
    // The importer can store text that the form would reject, and an export of that text must still apply.
    const isImportedText = typeof written === "string" && error instanceof UserError;
    if (isStoredShape && (isImportedText || error instanceof ServerRequiredError)) return written;
    throw error;
  }
}

function describeProblem({ key }: Field, error: unknown): ValueProblem {
  if (error instanceof UserError) return { path: [key], message: t(error.message, error.values) };
  if (!(error instanceof ServerRequiredError)) throw error;
  return {
    path: [key],
    message: t("Names can only be looked up after the bot is deployed and has joined the server."),
  };
}
