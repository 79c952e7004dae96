import { UserError } from "../errors/user-error.ts";
import { plainLine } from "./markdown.ts";

// Text inputs have no picker for channels, roles or emoji, so people type names. Discord renders only IDs.

/** A name that people can type, such as `#rules`, and the markup that it stands for, such as `<#123>`. */
export interface MentionTarget {
  readonly name: string;
  readonly markup: string;
  /** Any other target with the same name wins, as #general does over a voice channel called General. */
  readonly isFallback?: boolean;
}

/** Code, links, placeholders and escaped characters stay as they are. */
const verbatim = /```[\s\S]*?```|``[^`]+``|`[^`]*`|https?:\/\/\S+|\{[\w.]+\}|\\./;
const markup = /<(?:#|@[&!]?|a?:\w+:|t:)-?\d+(?::\w)?>/;
/** The start of a name. It does not match inside a word, as in `C#`, `ada@example.edu` or `12:30:45`. */
const nameStart = /(?<![\p{L}\p{N}&/])[#@](?=\S)|(?<!\d):(?=\w{2,32}:)/u;
const tokens = new RegExp(`${verbatim.source}|(?<markup>${markup.source})|(?<start>${nameStart.source})`, "gu");

const wordCharacter = /^[-_]*[\p{L}\p{N}]/u;

/** Whether `resolveNames` could change this text. */
export function hasNames(text: string): boolean {
  return text.matchAll(tokens).some(({ groups }) => groups?.start);
}

/** Whether `restoreNames` could change this text. */
export function hasMarkup(text: string): boolean {
  return text.matchAll(tokens).some(({ groups }) => groups?.markup);
}

/** Replaces each name with its markup. Unknown names are left as text, and an ambiguous one throws a `UserError`. */
export function resolveNames(text: string, targets: readonly MentionTarget[]): string {
  let resolved = "";
  let position = 0;
  for (const { index, groups } of text.matchAll(tokens)) {
    const [target, ...others] = groups?.start && index >= position ? findTargets(text.slice(index), targets) : [];
    if (!target) continue;
    if (others.length > 0) throw ambiguousNameError(target, others);
    resolved += text.slice(position, index) + target.markup;
    position = index + target.name.length;
  }
  return resolved + text.slice(position);
}

/** Replaces markup with names, wherever `resolveNames` would turn the name back into the same markup. */
export function restoreNames(text: string, targets: readonly MentionTarget[]): string {
  const restored = text.replace(tokens, (token) => {
    const target = targets.find((candidate) => candidate.markup === token);
    const matches = target ? findTargets(target.name, targets) : [];
    return target && matches.length === 1 && matches[0]?.markup === token ? target.name : token;
  });
  try {
    // A name can run into the text around it, as in `<#123>s`.
    return resolveNames(restored, targets) === resolveNames(text, targets) ? restored : text;
  } catch (error) {
    if (error instanceof UserError) return text;
    throw error;
  }
}

/** Finds the best matches for the name at the start of the text: the longest, and then those in the same case. */
function findTargets(text: string, targets: readonly MentionTarget[]): MentionTarget[] {
  const matches = targets.filter(({ name }) => {
    if (text.slice(0, name.length).toLowerCase() !== name.toLowerCase()) return false;
    return name.startsWith(":") || !wordCharacter.test(text.slice(name.length));
  });
  const score = ({ name, isFallback }: MentionTarget): number =>
    name.length * 4 + (isFallback ? 0 : 2) + (text.startsWith(name) ? 1 : 0);
  const best = Math.max(...matches.map(score));
  return matches.filter((target) => score(target) === best);
}

function ambiguousNameError(target: MentionTarget, others: readonly MentionTarget[]): UserError {
  return new UserError("There's more than one match for {name}. Enter one of these instead: {choices}", {
    name: plainLine(target.name),
    choices: [target, ...others].map(({ markup }) => `\`${markup}\` (${markup})`).join(", "),
  });
}
