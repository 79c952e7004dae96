import type { Rule } from "../format.ts";

interface RuleTemplate {
  readonly description: string;
  readonly rule: Rule;
}

function defineTemplate(
  name: string,
  description: string,
  parts: Pick<Rule, "trigger" | "steps"> & Partial<Rule>,
): RuleTemplate {
  return { description, rule: { version: 1, name, enabled: true, filters: [], ...parts } };
}

/** Rule templates. They open in the builder, which asks for any missing channel or role. */
export const ruleTemplates: ReadonlyMap<string, RuleTemplate> = new Map(
  Object.entries({
    answer: defineTemplate("Answer a question", "Reply to a frequently asked question", {
      trigger: { type: "message", match: "phrase", text: "how do I join" },
      steps: [{ type: "reply", text: "Hi {user.nickname}! You'll find everything you need in the pinned message." }],
    }),
    command: defineTemplate("Coin flip", "A custom slash command with a random answer", {
      trigger: { type: "command", name: "flip", description: "Flip a coin" },
      steps: [
        { type: "random", name: "side", options: ["heads", "tails"] },
        { type: "reply", text: "{user.nickname} flipped **{side}**." },
      ],
    }),
    invites: defineTemplate("No invite links", "Delete invites to other servers, unless staff post them", {
      trigger: { type: "message", match: "regex", text: "discord(\\.gg|(app)?\\.com/invite)/\\w+" },
      filters: [{ type: "not", filters: [{ type: "role" }] }],
      steps: [
        { type: "delete_message" },
        { type: "dm", text: "Please don't post invite links in {server}." },
        { type: "log", text: "Deleted an invite from {user.mention} in {channel}." },
      ],
    }),
    newcomer: defineTemplate("Check on newcomers", "Ask in a channel how someone is doing, a day after they join", {
      trigger: { type: "member_join" },
      steps: [
        { type: "delay", duration: "1 day" },
        { type: "to_channel" },
        {
          type: "send",
          text: "Hi {user.mention}, how are you liking {server}? Let us know if you have any questions.",
        },
      ],
    }),
    reaction: defineTemplate("Add a reaction role", "Give a role to anyone who reacts in a certain channel", {
      trigger: { type: "reaction", emoji: "✅" },
      filters: [{ type: "channel" }],
      steps: [{ type: "add_role" }],
    }),
    unreaction: defineTemplate("Remove a reaction role", "Remove the role when the member removes their reaction", {
      trigger: { type: "reaction_remove", emoji: "✅" },
      filters: [{ type: "channel" }],
      steps: [{ type: "remove_role" }],
    }),
    voice: defineTemplate("Voice log", "Post how long someone stayed in voice", {
      trigger: { type: "voice_leave" },
      filters: [{ type: "voice_time", least: "5m" }],
      steps: [{ type: "to_channel" }, { type: "send", text: "{user.nickname} left {voice.channel} after {duration}." }],
    }),
  }),
);
