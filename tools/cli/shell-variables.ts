import { tidy, type Variables } from "./dev-vars.ts";
import { warnOnStderr } from "./output.ts";
import { askWhich, hasTerminal } from "./prompts.ts";

/** Those of these variables that are set in the environment. */
export function readShellVariables(names: readonly string[]): Variables {
  return Object.fromEntries(names.map((name) => [name, tidy(process.env[name] ?? "")]).filter(([, value]) => value));
}

/**
 * Decides which of the shell's variables belong to this bot. One may have been exported for other work, so a person
 * is asked. Without a terminal, as in CI, they are all used and their names are printed.
 */
export async function confirmShellVariables(found: Variables, file: string): Promise<Variables> {
  const options = Object.entries(found).map(([name, value]) => ({ value: name, label: describe(name, value) }));
  if (options.length === 0) return {};
  if (!hasTerminal()) {
    warnOnStderr(
      `Instead of ${file}, these come from the environment: ${options.map(({ label }) => label).join(", ")}.`,
    );
    return found;
  }
  const chosen = await askWhich(
    `Your shell sets these variables, and they are not from ${file}. Select any that are meant for this bot.`,
    options,
  );
  return Object.fromEntries(Object.entries(found).filter(([name]) => chosen.includes(name)));
}

/** A database's host and name are no secret, and they show whose database it is. */
function describe(name: string, value: string): string {
  const url = name === "DATABASE_URL" ? URL.parse(value) : null;
  // In a malformed URL, part of the password can end up in the path.
  return url?.username && !url.pathname.includes("@") ? `${name} (${url.host}${url.pathname})` : name;
}
