import type { Role } from "../entities.ts";
import { UserError } from "../errors/user-error.ts";
import { mention, plainLine } from "./markdown.ts";

/** Normalizes a name, so that comparisons ignore case and spacing. */
export function normalizeName(name: string): string {
  return name.normalize("NFKC").trim().replace(/\s+/g, " ").toLowerCase();
}

/** Finds a role by name, ID or mention, for text inputs. Throws a `UserError` unless exactly one role matches. */
export function parseRole<T extends Pick<Role, "id" | "name">>(text: string, roles: readonly T[]): T {
  const [role, duplicate] = roles.filter((candidate) => isNamedBy(text, candidate));
  const values = { name: plainLine(text) };
  if (!role) throw new UserError("There is no role named {name}.", values);
  if (duplicate) throw new UserError("More than one role is named {name}. Enter the ID instead.", values);
  return role;
}

/** A role in a saved list, with the name that it was entered under. */
export interface SavedRole {
  readonly roleId: string;
  readonly name?: string;
}

/**
 * Like `parseRole`, for one line of a saved list. `saved` holds the roles that the line may have named before. The line
 * keeps pointing to such a role after it is renamed or deleted, unless it was deleted and a new role has taken its
 * name.
 */
export function parseSavedRole(
  text: string,
  roles: readonly Pick<Role, "id" | "name">[],
  saved: readonly SavedRole[],
): SavedRole {
  const earlier = saved.find(({ roleId, name = roleId }) => isNamedBy(text, { id: roleId, name }));
  const current = roles.find(({ id }) => id === earlier?.roleId);
  if (earlier && (current || !roles.some((role) => isNamedBy(text, role)))) {
    return { roleId: earlier.roleId, name: earlier.name };
  }
  const role = parseRole(text, roles);
  return { roleId: role.id, name: text.includes(role.id) ? undefined : role.name };
}

function isNamedBy(text: string, { id, name }: Pick<Role, "id" | "name">): boolean {
  return [id, mention.role(id), normalizeName(name), `@${normalizeName(name)}`].includes(normalizeName(text));
}
