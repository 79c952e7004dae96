import { clip, plainLine, UserError } from "edgewise";
import { sharedPlaceholders, splitWordList } from "edgewise/text";
import { assertCommandNameIsFree, normalizeCommandName } from "../command-names.ts";
import { isSameEmoji, parseEmoji } from "../emoji.ts";
import { limits } from "../format.ts";
import { input } from "../inputs.ts";
import { compilePattern, compileSearch, compileWords, getSearchableText } from "../matching.ts";
import { type Trigger, trigger } from "./block.ts";

const commonVariables = sharedPlaceholders.map(({ name }) => name);
const channelVariables = [...commonVariables, "channel", "channel.id", "channel.name"];
const voiceVariables = [...channelVariables, "voice.channel", "voice.channel.id"];

/** An entry with more words than this is probably a list that is missing its separators. */
const longestListedPhrase = 7;

const message = trigger({
  type: "message",
  label: "Message contains",
  description: "A member posts a word, phrase or pattern. Letter case doesn't matter",
  fields: {
    match: input
      .choice("Text to match", { word: "Any of these words", phrase: "This phrase", regex: "A regular expression" })
      .default("word"),
    text: input.paragraph("Text", {
      max: limits.wordListLength,
      template: false,
      hint: "Enter a phrase, a regular expression, or a list of words separated by commas or new lines. In a list, only whole words match, unless you add a * as in darn*",
    }),
  },
  supplies: () => [...channelVariables, "message", "message.id"],
  check: (_authority, { match, text }) => match === "regex" && compilePattern(text),
  warn({ ctx: { t } }, { match, text }) {
    const entries = match === "word" ? splitWordList(text) : [];
    const long = entries.find((entry) => entry.split(/\s+/).length > longestListedPhrase);
    if (long === undefined) return undefined;
    return t(
      "“{text}” is matched as a single phrase. If you meant it as a list, separate the words with commas or new lines.",
      { text: quote(long) },
    );
  },
  compile: compileSearch,
  explain(t, matched, values, event) {
    const found = values.match === "regex" ? undefined : compileWords(values)(getSearchableText(event));
    const text = quote(found ?? values.text);
    if (matched) return t("The message matches “{text}”.", { text });
    if (values.match === "regex") return t("The message doesn't match “{text}”.", { text });
    return t("The message doesn't contain “{text}” as a whole word or phrase.", { text });
  },
});

function quote(text: string): string {
  return plainLine(clip(text, 100));
}

function reactionTrigger(names: Pick<Trigger, "type" | "label" | "description">): Trigger {
  return trigger({
    ...names,
    fields: {
      emoji: input
        .line("Emoji", { hint: "Leave empty to match any emoji", mentions: true, parse: parseEmoji })
        .optional(),
    },
    supplies: () => [...channelVariables, "message.id", "reaction"],
    compile(values) {
      const wanted = values.emoji === undefined ? undefined : parseEmoji(values.emoji);
      return ({ emoji }) => !wanted || (emoji !== undefined && isSameEmoji(emoji, wanted));
    },
    explain: (t, matched, { emoji = "" }) =>
      matched ? t("The reaction matches.") : t("The reaction isn't {emoji}.", { emoji }),
  });
}

export const commandFields = {
  name: input.line("Name", { max: 33, placeholder: "faq", parse: parseCommandName }),
  description: input.line("Description", { max: 100, hint: "Shown next to the name in Discord's command list" }),
  prompt: input
    .line("Text input", { max: 100, hint: "The prompt to show. What the member enters becomes {message}" })
    .optional(),
  private: input.toggle("Only the member sees the reply").default(false),
};

export function parseCommandName(text: string): string {
  const name = normalizeCommandName(text);
  // This is Discord's own pattern. Devanagari and Thai write vowels as marks, which `\p{L}` does not match.
  if (/^[-_\p{L}\p{N}\p{sc=Deva}\p{sc=Thai}]{1,32}$/u.test(name)) return name;
  throw new UserError("A command name can have up to 32 letters, digits, hyphens or underscores, and no spaces.");
}

const command = trigger({
  type: "command",
  label: "Slash command",
  description: "A member uses a custom command that you create for this server",
  fields: commandFields,
  supplies: ({ prompt }) => (prompt ? [...channelVariables, "message"] : channelVariables),
  check: ({ ctx }, { name }) => assertCommandNameIsFree(ctx, parseCommandName(name)),
  explain: (t, _matched, { name }) => t("The member uses `/{name}`.", { name: parseCommandName(name) }),
});

export const triggers: readonly Trigger[] = [
  message,
  reactionTrigger({ type: "reaction", label: "Reaction added", description: "A member reacts to a message" }),
  reactionTrigger({
    type: "reaction_remove",
    label: "Reaction removed",
    description: "A member's reaction is removed from a message",
  }),
  command,
  trigger({
    type: "member_join",
    label: "Member joined",
    description: "Someone joins the server. If they have to accept the server rules, it waits until they do",
    hasChannel: false,
    fields: {
      waitForRaid: input.toggle("During a raid, wait until it's over and skip anyone who was punished").optional(),
    },
    supplies: () => commonVariables,
    compile:
      ({ waitForRaid }) =>
      ({ hold }) =>
        hold !== (waitForRaid ? "began" : "ended"),
    explain: (t) => t("The member joins the server."),
  }),
  trigger({
    type: "voice_join",
    label: "Joined voice",
    description: "A member connects to a voice channel",
    supplies: () => voiceVariables,
    explain: (t) => t("The member joins a voice channel."),
  }),
  trigger({
    type: "voice_leave",
    label: "Left voice",
    description: "A member disconnects from voice",
    supplies: () => [...voiceVariables, "duration"],
    explain: (t) => t("The member disconnects from voice."),
  }),
  trigger({
    type: "voice_move",
    label: "Switched voice channel",
    description: "A member switches voice channels. The rule runs in the new channel",
    supplies: () => [...voiceVariables, "duration"],
    explain: (t) => t("The member switches to another voice channel."),
  }),
];
