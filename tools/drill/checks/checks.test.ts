import { expect, test } from "vitest";
import { runChecks } from "./index.ts";

const request = (from, told = "done", to = from + 1) => ({ from, to, told });
const count = (min, max, seen) => ({ subject: "it", min, max, seen });
const buy = { side: "buy", symbol: "KO", shares: "2" };
const sale = { side: "sell", symbol: "KO", shares: "0.5" };

const warning = { action: "warn", targetId: "1" };

/** A world in which the bot kept its word. The Worker was down from 50 to 60, and Postgres from 40 to 90. */
function soundWorld() {
  return {
    at: 100,
    outages: [{ from: 50, to: 60 }],
    databaseOutage: { from: 40, calmFrom: 70, to: 90 },
    stalls: [],
    moderation: [
      { label: "/ban", ...request(45, "refused"), text: "Discord is having issues" },
      { label: "/warn", ...request(75), text: "Warned" },
    ],
    expiries: [{ subject: "expired", dueAt: 80, liftedAt: 85 }],
    cases: [
      { server: "A", number: 1, ...warning, reason: "Spam", isPending: false, isVoid: false },
      { server: "A", number: 2, ...warning, reason: "Edited", isPending: false, isVoid: true },
    ],
    expectedCases: [
      { subject: "spam", min: 1, max: 1, ...warning, reasons: ["Spam"], number: 1 },
      { subject: "corrected", min: 1, max: 1, ...warning, reasons: ["Edited"], voided: "done" },
    ],
    punishments: [count(1, 1, 1)],
    channels: [count(1, 1, 1)],
    raids: [count(0, 0, 0)],
    interactions: [
      { label: "/a", from: 10, to: 11, outcome: "answered" },
      { label: "/b", from: 49, to: 50, outcome: "cut" },
    ],
    bans: [
      { subject: "expired", orders: [{ ...request(10), lasts: 5 }], lifts: [16], isBanned: false },
      {
        subject: "replaced by a permanent ban",
        orders: [
          { ...request(10), lasts: 20 },
          { ...request(15), lasts: Infinity },
        ],
        lifts: [],
        isBanned: true,
      },
      { subject: "running", orders: [{ ...request(10), lasts: 500 }], lifts: [], isBanned: true },
    ],
    ledgers: [
      {
        subject: "trader",
        orders: [
          { ...buy, shares: "7", ...request(1) },
          { ...buy, ...request(10), toldPrice: "10.00" },
          { ...sale, ...request(20) },
        ],
        resets: [request(5)],
        cash: "985",
        holdings: [{ symbol: "KO", shares: "1.5000" }],
        trades: [
          { ...buy, price: "10" },
          { ...sale, price: "10" },
        ],
      },
    ],
    settings: [
      {
        subject: "budget",
        saves: [
          { ...request(1), value: "1" },
          { ...request(5), value: "2" },
        ],
        shown: "2",
        recorded: "2",
      },
    ],
    posts: [count(1, 1, 1)],
    roles: [count(1, 1, 1)],
    scores: [count(30, 30, 30)],
    tracks: [count(1, 1, 1)],
    rooms: [count(0, 0, 0)],
    exposures: [count(0, 0, 0)],
    secrets: { TOKEN: "hunter 2" },
    texts: [{ source: "a log", text: "All is well" }],
    bugs: [],
  };
}

function failedChecks(change) {
  const world = soundWorld();
  change(world, world.ledgers[0]);
  return runChecks(world).flatMap(({ check, problems }) => (problems.length > 0 ? [check] : []));
}

/** Changes the trades and keeps the books balanced, so that only what the member was told can show it. */
function rebook(ledger, trades) {
  const shares = trades.reduce((sum, trade) => sum + (trade.side === "buy" ? 1 : -1) * trade.shares, 0);
  const holdings = [{ symbol: "KO", shares: String(shares) }];
  Object.assign(ledger, { trades: trades.map((trade) => ({ ...trade, price: "10" })), holdings });
  ledger.cash = String(1000 - shares * 10);
}

const set = (target, changes) => Object.assign(target, changes);

function lateWith(world, ...stalls) {
  set(world.interactions[0], { outcome: "late", from: 1000, to: 4000 });
  world.stalls = stalls.map(([from, to]) => ({ from, to }));
}

const corruptions = {
  "Every interaction answered": {
    "left thinking": (world) => set(world.interactions[0], { outcome: "waiting" }),
    "left thinking by an outage": (world) => set(world.interactions[1], { outcome: "waiting" }),
    "cut while the Worker was up": (world) => set(world.interactions[0], { outcome: "cut" }),
    "a 500 during an outage": (world) => set(world.interactions[1], { outcome: "invalid" }),
  },
  "Every acknowledgement within 3 s": {
    "late while the Worker was up": (world) => set(world.interactions[0], { outcome: "late" }),
    "late with a short stall": (world) => lateWith(world, [1500, 1900]),
    "late with stalls before and after": (world) => lateWith(world, [100, 1100], [3900, 9000]),
  },
  "None late on a stalled machine": { "two stalls": (world) => lateWith(world, [900, 1300], [2000, 2200]) },
  "Every tempban lifted": {
    "still banned": (world) => set(world.bans[0], { isBanned: true, lifts: [] }),
    "still banned after an unsure tempban": (world) => {
      set(world.bans[0], { isBanned: true, lifts: [] }).orders[0].told = "unsure";
    },
    "banned by an order that was refused": (world) => set(world.bans[2].orders[0], { told: "refused" }),
  },
  "No ban lifted before its time": {
    "lifted by the tempban that it replaced": (world) => set(world.bans[1], { lifts: [30], isBanned: false }),
    "lifted early": (world) => set(world.bans[0], { lifts: [14] }),
    "lifted and put back": (world) => set(world.bans[1], { lifts: [30] }),
    "never made": (world) => set(world.bans[2], { isBanned: false }),
  },
  "Moderation works without Postgres": {
    "blamed the database": (world) => set(world.moderation[0], { text: "I can't reach my database" }),
    "failed with no other fault": (world) => set(world.moderation[1], { told: "unsure" }),
    "waited for Postgres": (world) => set(world.moderation[1], { to: 95 }),
  },
  "Tempbans lifted on time without Postgres": {
    late: (world) => set(world.expiries[0], { liftedAt: 6000 }),
    never: (world) => set(world.expiries[0], { liftedAt: Infinity }),
  },
  "Every case recorded exactly once": {
    lost: (world) => world.cases.pop(),
    doubled: (world) => world.cases.push({ ...world.cases[1], number: 3 }),
    "made though refused": (world) => set(world.expectedCases[0], { min: 0, max: 0 }),
    "for nothing that anyone did": (world) => world.cases.push({ ...world.cases[0], number: 3, targetId: "2" }),
    "under another number": (world) => set(world.cases[0], { number: 3 }),
    "with a shared number": (world) => set(world.cases[1], { number: 1 }),
    "left pending": (world) => set(world.cases[0], { isPending: true }),
    "without its edit": (world) => set(world.cases[1], { reason: "Original" }),
    "not voided": (world) => set(world.cases[1], { isVoid: false }),
    "voided by nobody": (world) => set(world.cases[0], { isVoid: true }),
  },
  "Punishments applied and lifted as told": { missing: (world) => set(world.punishments[0], { seen: 0 }) },
  "Purges exact, and channels restored": { changed: (world) => set(world.channels[0], { seen: 0 }) },
  "The raid contained and ended": { "spam left": (world) => set(world.raids[0], { seen: 1 }) },
  "Every ledger balanced": {
    "a sliver of cash": (_, ledger) => set(ledger, { cash: "985.00000001" }),
    "a missing holding": (_, ledger) => set(ledger, { holdings: [] }),
    "shares from nowhere": (_, ledger) => ledger.holdings.push({ symbol: "AAPL", shares: "1" }),
  },
  "No trade doubled or lost": {
    doubled: (_, ledger) => rebook(ledger, [buy, buy, sale]),
    lost: (_, ledger) => rebook(ledger, [buy]),
    "never asked for": (_, ledger) => rebook(ledger, [buy, sale, { ...buy, shares: "3" }]),
    "outlived a reset": (_, ledger) => rebook(ledger, [buy, sale, { ...buy, shares: "7" }]),
    "made though refused": (_, ledger) => set(ledger.orders[2], { told: "refused" }),
    "at another price": (_, ledger) => set(ledger.orders[1], { toldPrice: "9" }),
  },
  "No post doubled or lost": {
    doubled: (world) => set(world.posts[0], { seen: 2 }),
    lost: (world) => set(world.posts[0], { seen: 0 }),
  },
  "No promotion or role doubled or lost": { doubled: (world) => set(world.roles[0], { seen: 2 }) },
  "XP and puzzle results exact": { unreadable: (world) => set(world.scores[0], { seen: Number.NaN }) },
  "No track doubled, lost or silent": { lost: (world) => set(world.tracks[0], { seen: 0 }) },
  "No voice room doubled or left behind": { left: (world) => set(world.rooms[0], { seen: 1 }) },
  "Settings as saved": {
    "an older value": (world) => set(world.settings[0], { shown: "1", recorded: "1" }),
    "a stale copy": (world) => set(world.settings[0], { shown: "1" }),
  },
  "Nothing reaches the wrong people": { shown: (world) => set(world.exposures[0], { seen: 1 }) },
  "No secret in a log or reply": {
    "as it is": (world) => set(world.texts[0], { text: "Bot hunter 2" }),
    "in an address": (world) => set(world.texts[0], { text: "?key=hunter%202" }),
  },
  "No bug logged, no malformed request": { "an error": (world) => world.bugs.push("TypeError") },
};

test("a sound world passes every check, and each has a corruption below", () => {
  expect(runChecks(soundWorld())).toMatchObject(Object.keys(corruptions).map((check) => ({ check, problems: [] })));
});

for (const [check, cases] of Object.entries(corruptions)) {
  test.for(Object.entries(cases))(`only "${check}" fails for: %s`, ([, corrupt]) => {
    expect(failedChecks(corrupt)).toEqual([check]);
  });
}

test.for(
  Object.entries({
    "an unsure ban did not replace a tempban": (world) => {
      set(world.bans[1], { lifts: [30], isBanned: false }).orders[1].told = "unsure";
    },
    "two orders at once took effect in the other order": (world) => {
      set(world.bans[1], { lifts: [30], isBanned: false }).orders[0].to = 17;
    },
    "a tempban was late because the machine stalled": (world) => {
      set(world.expiries[0], { liftedAt: 6000 });
      world.stalls = [{ from: 1000, to: 3000 }];
    },
    "an unsure deletion did not void the case": (world) => set(world.expectedCases[0], { voided: "unsure" }),
    "an unsure sale was not made": (_, ledger) => {
      rebook(ledger, [buy]);
      ledger.orders[2].told = "unsure";
    },
    "an unsure reset was made": (_, ledger) => {
      rebook(ledger, []);
      ledger.resets.push(request(30, "unsure"));
    },
  }),
)("nothing fails where %s", ([, change]) => {
  expect(failedChecks(change)).toEqual([]);
});
