import type { Role } from "../entities.ts";
import { UserError } from "../errors/user-error.ts";
import { mention, plainLine } from "./markdown.ts";

/** Names match whatever their case and spacing. */
export function normalizeName(name: string): string {
  return name.normalize("NFKC").trim().replace(/\s+/g, " ").toLowerCase();
}

/** Reads a role's name, id or mention, for a form's text, where Discord offers no picker. */
export function parseRole<Known extends Pick<Role, "id" | "name">>(text: string, roles: readonly Known[]): Known {
  const [role, twin] = roles.filter((candidate) => isNamedBy(text, candidate));
  const values = { name: plainLine(text) };
  if (!role) throw new UserError("No role is called {name}.", values);
  if (twin) throw new UserError("Several roles are called {name}. Give the id instead.", values);
  return role;
}

/** A role in a saved list, with the name that it was typed as. */
export interface SavedRole {
  readonly roleId: string;
  readonly name?: string;
}

/**
 * `parseRole` for one line of a saved list. `saved` holds the roles that this line may have named before, which it
 * keeps naming after they are renamed or deleted. Only a deleted role gives way to a new one of the same name.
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
