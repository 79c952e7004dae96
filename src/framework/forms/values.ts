import type * as z from "zod";
import type { GuildContext } from "../context.ts";
import type { Person } from "../entities.ts";
import { UserError } from "../errors/user-error.ts";
import { refreshRoleHierarchy } from "../guards/fetch-hierarchy.ts";
import { type RoleHierarchy, staffRoleError } from "../guards/role-hierarchy.ts";
import type { Resolved } from "../interactions/interaction.ts";
import { type Control, type Entry, type Field, type FormSchema, type Inspection, listFields } from "./control.ts";

export type Entries = ReadonlyMap<string, Entry | undefined>;

type Values = Readonly<Record<string, unknown>>;

interface FieldProblem {
  /** `key` and `label` are missing if the problem concerns the whole form. */
  readonly key?: string;
  readonly label?: string;
  readonly problem: string;
}

/** A `UserError` that lists everything wrong with a form. Use `problems` to show each one beside its field. */
export class FormError extends UserError {
  readonly problems: readonly FieldProblem[];

  constructor(problems: readonly FieldProblem[]) {
    super("{problems}", { problems: problems.map(formatProblem).join("\n") });
    this.problems = problems;
  }
}

/**
 * Parses a submission into the schema's values. Throws a `FormError` that lists all the problems of the first stage
 * that has any. A role or channel in `saved` that has since been deleted is not an error.
 */
export async function parseEntries<Schema extends FormSchema>(
  ctx: GuildContext & { readonly user?: Person },
  schema: Schema,
  entries: Entries,
  resolved: Resolved,
  saved: Values = {},
): Promise<z.output<Schema>> {
  const fields = listFields(schema);
  const values: Record<string, unknown> = {};
  const shared = createInspection(ctx, ctx.user);
  const getInspection = (key: string): Inspection => ({ ...shared, saved: saved[key] });
  assertNoProblems(
    await findProblems(ctx, fields, async ({ key, control, required }) => {
      values[key] = await control.fromEntry(entries.get(key), resolved, getInspection(key));
      if (required && values[key] === undefined) throw new UserError("This is required.");
    }),
  );

  let parsed = schema.safeParse(values);
  // A modal cannot show a deleted role or channel, so it comes back empty. Keep it if another field requires it.
  for (const { key, control } of fields) {
    if (parsed.success || values[key] !== undefined || saved[key] === undefined) continue;
    if (!(await control.isDeleted?.(saved[key], getInspection(key)))) continue;
    values[key] = saved[key];
    parsed = schema.safeParse(values);
  }
  if (!parsed.success) {
    const problems = parsed.error.issues.map(({ path, message }) => {
      const field = fields.find(({ key }) => key === path[0]);
      return { key: field?.key, label: field && ctx.t.declared(field.control.label), problem: ctx.t.declared(message) };
    });
    throw new FormError(problems);
  }
  const { data } = parsed;
  assertNoProblems(
    await findProblems(ctx, fields, async ({ key, control }) => {
      if (data[key] === undefined) return;
      await control.inspect?.(data[key], getInspection(key));
      await assertNoStaffRole(control, data[key], shared);
    }),
  );
  return data;
}

/** Refuses a staff role in a field whose roles the bot assigns. */
export async function assertNoStaffRole({ roles }: Control, value: unknown, inspection: Inspection): Promise<void> {
  if (!roles || roles.access === "staff") return;
  for (const roleId of roles.ids(value)) {
    const error = staffRoleError(await inspection.fetchHierarchy(), roleId);
    if (error) throw error;
  }
}

/** Lists why these values do not work in the server right now, with fixes. `findRoleProblems` covers staff roles. */
export async function inspectValues(
  ctx: GuildContext,
  schema: FormSchema,
  values: Values,
  actor?: Person,
): Promise<string[]> {
  const inspection = createInspection(ctx, actor);
  const problems = await findProblems(ctx, listFields(schema), async ({ key, control }) => {
    if (values[key] !== undefined) await control.inspect?.(values[key], inspection);
  });
  return problems.map(formatProblem);
}

/** Creates the `Inspection` that the fields of one form share. It fetches the role hierarchy at most once. */
export function createInspection(ctx: GuildContext, actor?: Person): Inspection {
  let fetched: Promise<RoleHierarchy> | undefined;
  const fetchHierarchy = (): Promise<RoleHierarchy> => {
    fetched ??= refreshRoleHierarchy(ctx);
    return fetched;
  };
  return { ctx, fetchHierarchy, standing: fetchHierarchy, actor };
}

export async function findProblems(
  { t }: GuildContext,
  fields: Field[],
  check: (field: Field) => unknown,
): Promise<FieldProblem[]> {
  const problems: FieldProblem[] = [];
  for (const field of fields) {
    try {
      await check(field);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      problems.push({
        key: field.key,
        label: t.declared(field.control.label),
        problem: t(error.message, error.values),
      });
    }
  }
  return problems;
}

export function assertNoProblems(problems: readonly FieldProblem[]): void {
  if (problems.length > 0) throw new FormError(problems);
}

function formatProblem({ label, problem }: FieldProblem): string {
  return label ? `**${label}**: ${problem}` : problem;
}
