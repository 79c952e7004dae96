import * as fc from "fast-check";
import { expect, test } from "vitest";
import { removeReasoning } from "./reasoning.ts";

test.for([
  ["<think>Hmm, `a` or b?</think>\n\nIt is b.", "It is b."],
  ["<Thinking>One</Thinking>A <thought>two</thought>B", "A B"],
  ["They want a number.\n</think>\n\n42", "42"],
  ["They want a number.</think>It is 42.", "It is 42."],
  ["The </think> tag ends it, as in </think>.", "The </think> tag ends it, as in </think>."],
  ["<think>This reply was cut off", ""],
  ["Wrap it in `<think>…</think>`.", "Wrap it in `<think>…</think>`."],
  ["```xml\n<think>\nx\n</think>\n```", "```xml\n<think>\nx\n</think>\n```"],
  ["The <think> tag starts reasoning.", "The <think> tag starts reasoning."],
  ["<@123> hello", "<@123> hello"],
])("%j is shown as %j", ([text, answer]) => {
  expect(removeReasoning(text).trim()).toBe(answer);
});

test("no part of the reasoning shows while a reply is arriving", async () => {
  const reasoning = fc.string({ unit: fc.constantFrom("x", " ", "\n", "`", "```", "<", ">") });
  const property = fc.property(reasoning, fc.nat(), (thoughts, cut) => {
    const whole = `<think>${thoughts}</think>\nAnswer`;
    expect("Answer".startsWith(removeReasoning(whole.slice(0, cut % (whole.length + 1))))).toBe(true);
  });
  await fc.assert(property, { seed: 1 });
});
