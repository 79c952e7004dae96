import * as fc from "fast-check";
import { expect, test } from "vitest";
import { parseRule } from "../../../../tools/sandbox/discord/rules/auto-mod.ts";
import { matchRule } from "../../../../tools/sandbox/discord/world/auto-mod-match.ts";
import { createDetector } from "../filters/index.ts";
import { buildTriggers } from "./triggers.ts";

const toSettings = (values) => ({
  get: ({ id, schema }) => schema.parse({ automod: { preset: "standard" }, ...values }[id] ?? {}),
});

/** Throws if Discord would refuse the trigger. */
function blocks(trigger, text) {
  if (!trigger?.metadata) return false;
  const fields = { name: "Rule", event_type: 1, actions: [{ type: 1 }] };
  const rule = parseRule({ ...fields, trigger_type: trigger.type, trigger_metadata: trigger.metadata });
  return matchRule(rule, text) !== undefined;
}

function findFilters(settings, text) {
  const message = { id: "1", channelId: "2", authorId: "3", at: 0, isEdit: false, text, attachments: [] };
  const mentions = { mentionedUserIds: [], mentionedRoleIds: [], mentionsEveryone: false };
  return createDetector(settings)
    .checkMessage({ ...message, ...mentions })
    .map(({ filter }) => filter);
}

test("Discord never blocks a word that our filter allows", () => {
  const word = fc.constantFrom("scam", "scampi", "coin", "bitcoin", "free", "free coin");
  const entry = fc.tuple(fc.constantFrom("", "*"), word, fc.constantFrom("", "*")).map((parts) => parts.join(""));
  const list = fc.array(entry, { maxLength: 3 }).map((entries) => entries.join("\n"));
  const token = fc.oneof(
    word,
    word.map((each) => `${each}!`),
    word.map((each) => `https://example.com/${each}`),
  );
  fc.assert(
    fc.property(list, list, fc.array(token, { maxLength: 3 }), (words, exceptions, tokens) => {
      const settings = toSettings({ "automod-words": { words: `${words}\n:*`, exceptions: exceptions || undefined } });
      const text = tokens.join(" ");
      if (blocks(buildTriggers(settings).words, text)) expect(findFilters(settings, text)).toContain("words");
    }),
    { numRuns: 300 },
  );
});

test("a blocked domain covers its subdomains, but not look-alikes or what is allowed", () => {
  const links = { blockedDomains: "evil.com\nshared.org\nsite.net/bad", allowedDomains: "good.shared.org" };
  const { domains } = buildTriggers(toSettings({ "automod-links": links }));
  const blocked = [
    "https://evil.com",
    "see <http://WWW.Evil.com/x>",
    "[a](https://evil.com)",
    "https://site.net/bad/1",
  ];
  const allowed = ["https://notevil.com", "https://evil.com.au", "https://good.shared.org", "https://site.net/badge"];
  expect([...blocked, ...allowed].filter((text) => blocks(domains, text))).toEqual(blocked);
  expect(domains.omitted).toBe(1);
});

test("what doesn't fit is left to our filter, unless it is an exception", () => {
  const many = (count, format) => Array.from({ length: count }, (_, index) => format(index.toString(36))).join("\n");
  const words = { words: many(600, (id) => `a${id}`), moreWords: many(600, (id) => `b${id}`) };
  const links = { blockedDomains: many(250, (id) => `spam-${id}.com`) };
  const triggers = buildTriggers(toSettings({ "automod-words": words, "automod-links": links }));
  expect([blocks(triggers.words, "a0"), triggers.words.omitted]).toEqual([true, 200]);
  expect([blocks(triggers.domains, "https://spam-0.com"), triggers.domains.omitted > 0]).toEqual([true, true]);

  const exceptions = many(101, (id) => `fine${id}`);
  const { words: tooMany, lists } = buildTriggers(toSettings({ "automod-words": { words: "fin*", exceptions } }));
  expect(tooMany.metadata).toBeUndefined();
  expect(lists.metadata.allow_list).toHaveLength(101);
});
