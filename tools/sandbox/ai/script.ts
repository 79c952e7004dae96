import { setTimeout } from "node:timers/promises";
import type { Prompt, ScriptedCall, ScriptedReply } from "./wire.ts";

const LABEL = "-# This reply came from a script, not an AI model.";

export const PHRASES =
  "ban @member for 10s, delete 3 messages, search for anything, price of AAPL, play a song, a long answer";

const RULES: [RegExp, (...groups: (string | undefined)[]) => ScriptedCall][] = [
  [
    /\b(ban|unban|kick) (<@\d+>|\d+)(?: for (.+))?/i,
    (name = "", user, duration) => ({ name: name.toLowerCase(), input: { user, duration } }),
  ],
  [/\b(?:delete|nuke) (\d+)/i, (count) => ({ name: "nuke", input: { count } })],
  [/\bsearch (?:for )?(.+)/i, (query) => ({ name: "web_search", input: { query } })],
  [/\bprice of (\w+)/i, (symbol) => ({ name: "stock_price", input: { symbol } })],
  [/\bplay (.+)/i, (query) => ({ name: "play", input: { query } })],
];

/** What the playground's mock says: enough to see streaming, tools and approvals at work. */
export function buildScriptedReply({ turns, images }: Prompt): ScriptedReply {
  const { role, text } = turns.at(-1) ?? { role: "user", text: "" };
  if (role === "tool") {
    const outcome = /^(Failed|Not done)/.test(text) ? "That wasn't done." : "Here you go.";
    return { text: `${outcome}\n${LABEL}` };
  }
  const request = text.split("\n").at(-1) ?? "";
  for (const [pattern, toCall] of RULES) {
    const match = pattern.exec(request);
    if (match) return { calls: [toCall(...match.slice(1))] };
  }
  if (/\blong\b/i.test(request)) return { text: longAnswer() };
  const seen = `I received ${turns.length - 1} earlier messages and ${images.length} images.`;
  return { text: `Hello! ${seen} You can ask me for: ${PHRASES}.\n${LABEL}` };
}

/** An answer longer than one message, which splits inside a code block. */
function longAnswer(): (string | Promise<string>)[] {
  const lines = Array.from({ length: 80 }, (_, index) =>
    setTimeout(index * 60, `console.log("This is line ${index + 1}");\n`),
  );
  return ["Here is some code:\n```js\n", ...lines, `\`\`\`\n${LABEL}`];
}
