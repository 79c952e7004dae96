import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { replay, settingsFrom } from "../../../../tools/bench/support/chat/replay.ts";
import {
  crowd,
  newAccounts,
  newcomers,
  noise,
  pings,
  regulars,
  say,
  solo,
} from "../../../../tools/bench/support/chat/script.ts";
import { resolveFilters } from "../settings.ts";
import { parseRate } from "./fields.ts";
import { createDetector } from "./index.ts";

const [member, other] = regulars(2);
const check = (text, stored) => createDetector(settingsFrom(stored)).checkMessage(say(member, 0, text));
const scam = "Claim your free gift before it runs out https://gifts.example/claim";

describe("settings", () => {
  test.for([
    "5 in 10s",
    "5/10s",
    "5 messages per 10 seconds",
    "5 msgs in 10 sec",
    "5 Nachrichten in 10 Sekunden",
    "5 every ten seconds",
  ])("%j is a rate", (text) => {
    expect(parseRate(text)).toEqual({ count: 5, period: 10_000 });
  });

  test.for(["20 a minute", "20/min", "20 in a minute", "20 pro Minute"])("%j needs no number in its period", (text) => {
    expect(parseRate(text)).toEqual({ count: 20, period: 60_000 });
  });

  test.for(["5", "5 in 5", "0 in 5s", "500 in 5s", "5 in 1h", "fast"])("%j is refused", (text) => {
    expect(() => parseRate(text)).toThrow();
  });

  test("an admin's changes apply on top of any preset", () => {
    for (const preset of ["relaxed", "strict"]) {
      const stored = {
        automod: { preset },
        "automod-words": { words: "a, b", action: "kick" },
        "automod-spam": { rateAction: "off" },
      };
      expect(resolveFilters(settingsFrom(stored))).toMatchObject({
        words: ["a", "b"],
        actions: { words: { kind: "kick" }, rate: undefined },
      });
    }
    expect(check("discord.gg/abc", { automod: { preset: "off" } })).toEqual([]);
  });
});

describe("links", () => {
  const lists = {
    "automod-links": { blockedDomains: "evil.com bücher.example *.zip good.com/bad", allowedDomains: "ok.evil.com" },
  };
  const allowList = { "automod-links": { blockOtherLinks: true, allowedDomains: "https://www.good.com/" } };

  test.for([
    "see evil.com.",
    "HTTPS://A.B.EVIL.COM./x",
    "[https://good.com](https://evil.com)",
    "[click](<https://evil.com:8443/x>)",
    "https://good.com@evil.com",
    "https://good.com|x@evil.com",
    "||https://evil.com||",
    "https://ev\u200bil。com",
    "https://%65vil.com",
    "https://xn--bcher-kva.example",
    "https://files.zip/a",
    "https://good.com/BAD/page",
    "https://good.com/a,https://evil.com",
  ])("%j is blocked", (text) => {
    expect(check(text, lists)).toMatchObject([{ filter: "links" }]);
  });

  test.for([
    "https://notevil.com",
    "https://evil.com.au",
    "https://evil.com@good.com",
    "https://ok.evil.com",
    "backup.zip",
    "https://good.com/badge",
    "me@evil.com",
  ])("%j isn't blocked", (text) => {
    expect(check(text, lists)).toEqual([]);
  });

  test("an allow list blocks other links, but not file names or GIFs", () => {
    for (const text of ["https://other.rs", "www.other.rs", "other.com", "bit.ly/abc", "https://good.com.other.io"]) {
      expect(check(text, allowList), text).toHaveLength(1);
    }
    const harmless =
      "main.rs setup.py README.md Node.js/Deno System.IO e.g. v1.2.3 https://docs.good.com https://tenor.com/view/a";
    expect(check(harmless, allowList)).toEqual([]);
  });

  test.for([
    "discord.gg/AbC",
    "[join](https://discord.com/invite/AbC?x=1)",
    "https://canary.discordapp.com/invite/%41bC",
    "discord . gg / AbC",
    "join .gg/AbC",
    "ｄiscord.gg/invite/AbC",
  ])("%j is an invite", (text) => {
    expect(check(text)).toMatchObject([{ filter: "invites", inviteCodes: ["AbC"] }]);
  });

  test("a partner's invite can be allowed, and other Discord links aren't invites", () => {
    const stored = { "automod-links": { allowedDomains: "https://discord.com/invite/Partner discord.com" } };
    expect(check("discord.gg/Partner https://discord.com/channels/1/2 op.gg/me", stored)).toEqual([]);
    expect(check("discord.gg/Partner discord.com/invite/other", stored)).toMatchObject([{ inviteCodes: ["other"] }]);
  });
});

describe("bursts", () => {
  test("a flood lists each message once, and edits and redeliveries don't count", () => {
    const flood = solo([member], { over: 5, each: 10 }, () => noise());
    const allowed = flood.slice(0, 8);
    expect(replay([...allowed, ...allowed, ...allowed.map((sent) => ({ ...sent, isEdit: true }))]).hits).toEqual([]);
    expect(replay(flood).hits.map(({ messages }) => messages.length)).toEqual([9, 1]);
  });

  test("messages that are edited into spam are duplicates", () => {
    const sent = solo([member], { over: 20, each: 4, channels: 4 }, () => noise());
    const edits = sent.map((message) => ({ ...message, at: message.at + 30_000, isEdit: true, text: scam }));
    expect(replay([...sent, ...edits]).hits).toMatchObject([{ filter: "duplicates", messages: { length: 4 } }]);
  });

  test("a few new accounts that each repeat a scam are a wave, but newcomers with older accounts aren't", () => {
    const post = (authors) => replay(crowd(authors, { over: 20, each: 2 }, () => scam));
    expect(post(newAccounts(3)).deleted).toHaveLength(6);
    expect(post(newAccounts(2)).hits).toEqual([]);
    expect(post(newcomers(3)).hits).toEqual([]);
  });

  test("a member whom a raid copies keeps their message, and one who quotes it isn't punished", () => {
    const raiders = newAccounts(20);
    const original = say(member, -1, scam);
    const { hits, deleted, punishedIds } = replay([
      original,
      ...crowd(raiders, { over: 20 }, () => scam),
      say(other, 21, `fake: ${scam}`),
    ]);
    expect(deleted).not.toContain(original);
    expect(punishedIds).toEqual(new Set(raiders.map(({ id }) => id)));
    expect(new Set(hits.map(({ wave }) => wave)).size).toBe(1);
  });

  test("a wave ends when its copies stop", () => {
    const late = say(newAccounts(1)[0], 100, scam);
    expect(replay([...crowd(newAccounts(9), { over: 20 }, () => scam), late]).deleted).toHaveLength(9);
  });

  test("saving and restoring the windows between messages changes nothing, and saves no text", async () => {
    const authors = [...regulars(2), ...newAccounts(8)];
    const step = fc.tuple(
      fc.constantFrom(...authors),
      fc.constantFrom(scam, "gg", pings(9), pings(9), pings(9)),
      fc.nat(4),
    );
    const property = fc.property(fc.array(step, { minLength: 20, maxLength: 40 }), (steps) => {
      const messages = steps.map(([author, text, channel], index) => say(author, index, text, channel));
      let saved = '"from another version"';
      const hits = messages.flatMap((message) => {
        const detector = createDetector(settingsFrom(), JSON.parse(saved));
        const found = detector.checkMessage(message);
        saved = JSON.stringify(detector.save());
        return found;
      });
      expect(hits).toEqual(replay(messages).hits);
      expect(saved).not.toMatch(/gift/);
    });
    await fc.assert(property, { seed: 1, numRuns: 10 });
  });

  test("what is saved stays small during a raid", () => {
    const detector = createDetector(settingsFrom());
    for (const author of newAccounts(1000)) detector.checkMessage(say(author, 0, `${noise()} ${noise()}`));
    expect(JSON.stringify(detector.save()).length).toBeLessThan(50_000);
  });
});

test("caps and emoji leave out short messages, code and game results", () => {
  const strict = { automod: { preset: "strict" } };
  expect(check("WHY IS NOBODY ANSWERING MY QUESTION", strict)).toMatchObject([{ filter: "caps" }]);
  expect(check("🎉<:pog:1>".repeat(8), strict)).toMatchObject([{ filter: "emoji" }]);
  for (const text of [
    "GG WP",
    "try `SELECT NAME FROM USERS WHERE ACTIVE`",
    "👨‍👩‍👧🇩🇪👍🏽".repeat(5),
    "🟩⬛".repeat(15),
  ]) {
    expect(check(text, strict), text).toEqual([]);
  }
});

test("a name is checked for blocked words, its own list and invites", () => {
  const detector = createDetector(
    settingsFrom({ "automod-words": { words: "turnip" }, "automod-names": { words: "admin" } }),
  );
  const checkName = (nick) => detector.checkName({ id: "1", username: "turnip", member: { nick } })?.match;
  expect([null, "xX_Turn1p_Xx", "Admin2026", "discord.gg/abc", "Badminton"].map(checkName)).toEqual([
    "turnip",
    "turnip",
    "admin",
    "discord.gg/abc",
    undefined,
  ]);
});

test.for(["*", "a.", "a ", "[a](https://", "https://a@", "1", "\u0301"])(
  "a long run of %j is searched to its end",
  (piece) => {
    const hits = check(`${piece.repeat(4000 / piece.length)} turnip`, { "automod-words": { words: "turnip, *aab*" } });
    expect(hits).toMatchObject([{ filter: "words" }]);
  },
);
