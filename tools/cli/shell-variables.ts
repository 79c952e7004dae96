import { cleanPastedValue, type Variables } from "./dev-vars.ts";
import { warnOnStderr } from "./output.ts";
import { askMultipleChoice, hasTerminal } from "./prompts.ts";

/** Returns the named variables that are set in the environment. */
export function readShellVariables(names: readonly string[]): Variables {
  return Object.fromEntries(
    names.map((name) => [name, cleanPastedValue(process.env[name] ?? "")]).filter(([, value]) => value),
  );
}

/**
 * Decides which of the shell's variables belong to this bot. They may have been exported for other work, so we ask
 * about those that need consent. The rest are used and listed, as are all of them if there is no terminal.
 */
export async function confirmShellVariables(
  found: Variables,
  file: string,
  needsConsent: (name: string) => boolean,
): Promise<Variables> {
  const all = Object.entries(found).map(([name, value]) => ({ value: name, label: describe(name, value) }));
  const asked = hasTerminal() ? all.filter(({ value }) => needsConsent(value)) : [];
  const taken = all.filter((option) => !asked.includes(option));
  if (taken.length > 0) {
    warnOnStderr(`Using these variables from the environment: ${taken.map(({ label }) => label).join(", ")}.`);
  }
  const question =
    "These variables are set in your shell. " +
    `Select the ones that are meant for this bot, or none to use only ${file}.`;
  const names = [
    ...taken.map(({ value }) => value),
    ...(asked.length > 0 ? await askMultipleChoice(question, asked) : []),
  ];
  return Object.fromEntries(Object.entries(found).filter(([name]) => names.includes(name)));
}

/** A database's host and name are not secret, and they help the operator recognize it. */
function describe(name: string, value: string): string {
  const url = name === "DATABASE_URL" ? URL.parse(value) : null;
  // In a malformed URL, part of the password can end up in the path.
  return url?.username && !url.pathname.includes("@") ? `${name} (${url.host}${url.pathname})` : name;
}
