import { type CallerContext, isInServer } from "edgewise";
import {
  findPrefixCommand,
  formatCommandTitle,
  isHiddenCommand,
  listTranslatedNames,
  type Route,
} from "edgewise/commands";
import { isOffered } from "edgewise/settings";
import { findClosest } from "edgewise/text";
import { getPrefix, stripPrefix } from "../prefix-commands/index.ts";
import { buildTopics } from "./topics.ts";

/** Something that `/help` can explain: a command, a group of commands, or a feature. */
export interface Subject {
  readonly title: string;
  /** Its name in the reader's language, and in English. */
  readonly names: readonly [string, string];
  /** Other words that members may try, including its name in other languages. */
  readonly synonyms: readonly string[];
  /** The command that it is, or the commands that it contains. */
  readonly content: Route | Route[];
  /** A group's long help. */
  readonly help?: string;
}

/** Makes `/Stock  buy` and `!stock buy` equal to `stock buy`. */
function normalize(name: string): string {
  return name
    .toLowerCase()
    .replace(/^[^\p{L}\p{N}]+/u, "")
    .replace(/\s+/g, " ")
    .trim();
}

export function parseQuery(ctx: CallerContext, text: string): string {
  const prefix = isInServer(ctx) ? getPrefix(ctx) : undefined;
  return normalize((prefix && stripPrefix(prefix, text)) ?? text);
}

/**
 * Pass only the commands that the member can use, so that no search can reveal the others. A hidden command is included
 * only if `query` is its exact name.
 */
export function listSubjects(ctx: CallerContext, usable: readonly Route[], query?: string): Subject[] {
  const { t, bot } = ctx;
  const routes = usable.filter(
    (route) =>
      !isHiddenCommand(route) ||
      [t.command(route.name), formatCommandTitle(route)].some((name) => normalize(name) === query),
  );
  const toSubject = (title: string, english: string, synonyms: string[], content: Subject["content"]): Subject => ({
    title,
    names: [normalize(title), normalize(english)],
    synonyms: synonyms.map(normalize),
    content,
  });

  const commands = routes.map((route) => {
    const { name, command } = route;
    // A subcommand's own name counts too, so that `buy` finds `/stock buy`.
    const synonyms = [...(command.synonyms ?? []), command.name, ...listTranslatedNames(name, t)];
    return toSubject(t.command(name), formatCommandTitle(route), synonyms, route);
  });
  const groupNames = new Map(
    routes.flatMap(({ name, groups }) => groups.map((group, depth) => [group, name.split(" ", depth + 1).join(" ")])),
  );
  const groups = [...groupNames].map(([group, name]) => {
    const members = routes.filter((route) => route.groups.includes(group));
    const synonyms = [...(group.synonyms ?? []), ...listTranslatedNames(name, t)];
    return { ...toSubject(t.command(name), name, synonyms, members), help: group.help };
  });
  const features = buildTopics(ctx, routes).map(({ id, title, routes: members }) =>
    toSubject(title, bot.features.find((feature) => feature.id === id)?.title ?? title, [id], members),
  );
  // A feature that has no commands, or is turned off, leads admins to `/config`.
  const featureNames = bot.features
    .filter((feature) => isOffered(feature, ctx))
    .flatMap(({ title }) => [title, t.declared(title)]);
  const config = routes.find(({ name }) => name === "config");
  const settings = config ? [toSubject(t.command(config.name), config.name, featureNames, config)] : [];
  return [...commands, ...groups, ...features, ...settings];
}

/** Finds what the member is asking about. It's a guess if it was found by a synonym or despite a typo. */
export function findSubject(
  { bot }: CallerContext,
  subjects: readonly Subject[],
  query: string,
): { subject: Subject; isGuess: boolean } | undefined {
  const findByName = (name: string): Subject | undefined => subjects.find(({ names }) => names.includes(name));
  const findBySynonym = (name: string): Subject | undefined => subjects.find(({ synonyms }) => synonyms.includes(name));
  const known = [...subjects.flatMap(({ names }) => names), ...subjects.flatMap(({ synonyms }) => synonyms)];

  // The last words may be arguments, as in `purge 10`.
  for (const name of new Set([query, ...[3, 2, 1].map((count) => query.split(" ", count).join(" "))])) {
    const call = findPrefixCommand(bot, name);
    const aliased = call?.route && call.text === "" ? call.route : undefined;
    const subject = findByName(name) ?? subjects.find(({ content }) => content === aliased);
    if (subject) return { subject, isGuess: false };
    const closest = findClosest(name, known);
    const guess = closest && (findByName(closest) ?? findBySynonym(closest));
    if (guess) return { subject: guess, isGuess: true };
  }
  return undefined;
}

/** Suggests the names that contain the query, then those with a synonym that starts with it, or else the best guess. */
export function suggestNames(ctx: CallerContext, subjects: readonly Subject[], query: string): string[] {
  const matches = [
    ...subjects.filter(({ names }) => names.some((name) => name.includes(query))),
    ...subjects.filter(({ synonyms }) => synonyms.some((synonym) => synonym.startsWith(query))),
  ];
  const guess = matches.length === 0 && findSubject(ctx, subjects, query);
  return guess ? [guess.subject.names[0]] : [...new Set(matches.map(({ names }) => names[0]))];
}
