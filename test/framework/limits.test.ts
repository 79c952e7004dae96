import { row } from "edgewise";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { buildMessageBody } from "../../src/framework/replies/body.ts";
import { startDiscord } from "../../tools/sandbox/discord/index.ts";
import { postAsBot } from "../support/messages.ts";

const text = fc
  .tuple(fc.constantFrom("", " ", "a", "😀", "word "), fc.constantFrom(1, 30, 300, 3000, 7000))
  .map(([piece, times]) => piece.repeat(times));
const label = text.map((words) => `L${words}`);
const some = (item, maxLength) => fc.array(item, { maxLength, size: "max" });

const embed = fc.record(
  {
    title: text,
    description: text,
    footer: fc.record({ text }),
    author: fc.record({ name: text }),
    fields: some(fc.record({ name: text, value: text }), 30),
  },
  { requiredKeys: [] },
);

let ids = 0;
const button = label.map((words) => ({ type: 2, style: 2, label: words, custom_id: `b${ids++}` }));
const menu = some(label, 30).map((labels) => ({
  type: 3,
  custom_id: `m${ids++}`,
  max_values: 30,
  options: labels.map((words, index) => ({ label: words, description: words, value: String(index) })),
}));
const anyRow = fc.oneof(
  some(button, 7).map((buttons) => row(...buttons)),
  menu.map((one) => row(one)),
);
const display = text.map((content) => ({ type: 10, content }));
const section = fc.record({ type: fc.constant(9), components: some(display, 4), accessory: button });
const part = fc.oneof(display, section, anyRow);
const layout = some(fc.oneof(part, fc.record({ type: fc.constant(17), components: some(part, 12) })), 12);

const message = fc.oneof(
  fc.record({ content: text, embeds: some(embed, 12), components: some(anyRow, 7) }, { requiredKeys: [] }),
  fc.record({ components: layout }),
);

test("Discord accepts every message, however far over its limits the view went", async ({ onTestFinished }) => {
  const discord = await startDiscord();
  onTestFinished(() => discord.close());
  const { general } = discord.createGuild();
  await fc.assert(
    fc.asyncProperty(message, async (view) => {
      discord.rateLimits.reset();
      const response = await postAsBot(discord, general, buildMessageBody(view).data);
      await response.arrayBuffer();
      expect([response.status, discord.takeViolations()]).toEqual([200, []]);
    }),
    { numRuns: 100, endOnFailure: true },
  );
});
