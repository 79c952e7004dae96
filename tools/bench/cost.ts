import { format, type Table } from "./benchmark.ts";
import { combine, type Usage } from "./usage.ts";

/** The usage that the simulation measured for each unit of activity. */
export interface Units {
  /** A day of the `BASE` server, with every feature on. */
  serverDay: Usage;
  /** What each further member adds to that. */
  memberDay: Usage;
  /** What the Minecraft features add, which only the home server has. */
  homeDay: Usage;
  message: Usage;
  command: Usage;
  /** What each further member adds to a command, because finding a rank reads every member. */
  memberCommand: Usage;
}

/** One message an hour makes this server flush every hour, so further messages add no flushes. */
export const BASE = { members: 500, messages: 24 };
const DAYS = 30;

/** Commands come at random during `hours` of the day. Many servers span every time zone. */
const SCENARIOS = [
  { name: "500 members", servers: 1, members: 500, messages: 1_000, commands: 50, hours: 12 },
  { name: "50,000 members", servers: 1, members: 50_000, messages: 50_000, commands: 2_000, hours: 12 },
  { name: "10,000 servers", servers: 10_000, members: 500, messages: 1_000, commands: 50, hours: 24 },
];

/** Assumed, not measured: loopback has no network delay, but in production an object is billed while it waits. */
const ASSUMED = { waitMs: 150, objectsWaiting: 2, workerCpuMs: 2, bytesPerMember: 2_000 };

const NEON = { computeUnits: 0.25, awakeMinutes: 5, perComputeHour: 0.106, perGigabyte: 0.35 };
const WORKERS_PAID_BASE = 5;
const OBJECT_GIGABYTES = 0.128;
const MESSAGES_PER_REQUEST = 20;

type Scenario = (typeof SCENARIOS)[number];

/** A month's usage, how much of it the free and paid plans include, and the price in dollars of each further unit. */
interface Line {
  name: string;
  amount: number;
  free: number;
  included: number;
  price: number;
  /** Further usage is rounded up to a multiple of this. */
  step?: number;
}

function estimateDay(units: Units, { servers, members, messages, commands }: Scenario): Usage {
  return combine(
    [1, units.homeDay],
    [servers, units.serverDay],
    [servers * (members - BASE.members), units.memberDay],
    [servers * (messages - BASE.messages), units.message],
    [servers * commands, units.command],
    [servers * commands * (members - BASE.members), units.memberCommand],
  );
}

function buildCloudflareLines(day: Usage, { servers, members }: Scenario): Line[] {
  const waiting = (day.queries + day.discordCalls + day.otherCalls) * ASSUMED.waitMs * ASSUMED.objectsWaiting;
  const daily = (name: string, amount: number, free: number, included: number, perMillion: number): Line => ({
    name,
    amount: amount * DAYS,
    free: free * DAYS,
    included,
    price: perMillion / 1e6,
  });
  const stored = (servers * members * ASSUMED.bytesPerMember) / 1e9;
  const objectRequests = day.objectRequests + day.socketMessages / MESSAGES_PER_REQUEST;
  const objectSeconds = (day.objectMs + waiting) / 1_000;
  return [
    daily("Worker requests", day.workerRequests, 100_000, 10e6, 0.3),
    daily("Worker CPU, ms", day.workerRequests * ASSUMED.workerCpuMs, Infinity, 30e6, 0.02),
    { ...daily("Object requests", objectRequests, 100_000, 1e6, 0.15), step: 1e6 },
    { ...daily("Object time, GB-s", objectSeconds * OBJECT_GIGABYTES, 13_000, 400_000, 12.5), step: 1e6 },
    daily("Object rows read", day.rowsRead, 5e6, 25e9, 0.001),
    daily("Object rows written", day.rowsWritten, 100_000, 50e6, 1),
    { name: "Object storage, GB", amount: stored, free: 5, included: 5, price: 0.2 },
  ];
}

function buildNeonLines(day: Usage, command: Usage, { servers, members, commands, hours }: Scenario): Line[] {
  // Each cron run keeps Postgres awake for five minutes. So does each command that queries.
  const tickShare = NEON.awakeMinutes / 60;
  const perHour = (servers * commands * Math.min(command.queries, 1)) / hours;
  const commandShare = 1 - Math.exp(-perHour * tickShare);
  const awakeHours = 24 * tickShare + hours * (1 - tickShare) * commandShare;
  const stored = (servers * members * ASSUMED.bytesPerMember) / 1e9;
  return [
    {
      name: "Neon compute, CU-hours",
      amount: awakeHours * DAYS * NEON.computeUnits,
      free: 100,
      included: 0,
      price: NEON.perComputeHour,
    },
    { name: "Neon storage, GB", amount: stored, free: 1, included: 0, price: NEON.perGigabyte },
    { name: "Neon transfer, GB", amount: (day.queryBytes * DAYS) / 1e9, free: 5, included: 500, price: 0.1 },
  ];
}

/** Zero if everything fits the free plan. */
function calculatePrice(lines: Line[], base: number): number {
  if (lines.every(({ amount, free }) => amount <= free)) return 0;
  return lines.reduce((total, { amount, included, price, step }) => {
    const beyond = Math.max(0, amount - included);
    return total + (step ? Math.ceil(beyond / step) * step : beyond) * price;
  }, base);
}

/** The monthly cost on the cheapest plans that fit. */
export function costTable(units: Units): Table {
  const columns = SCENARIOS.map((scenario): Record<string, string | number> => {
    const day = estimateDay(units, scenario);
    const [cloudflare, neon] = [buildCloudflareLines(day, scenario), buildNeonLines(day, units.command, scenario)];
    const lines = [...cloudflare, ...neon];
    const tightest = lines.reduce((one, other) => (other.amount / other.free > one.amount / one.free ? other : one));
    const [forCloudflare, forNeon] = [calculatePrice(cloudflare, WORKERS_PAID_BASE), calculatePrice(neon, 0)];
    return {
      "Messages a server a day": scenario.messages,
      "Commands a server a day": scenario.commands,
      ...Object.fromEntries(lines.map(({ name, amount }) => [name, amount])),
      "Postgres queries": day.queries * DAYS,
      Cloudflare: `$${format(forCloudflare)}`,
      Neon: `$${format(forNeon)}`,
      "**In all**": `**$${format(forCloudflare + forNeon)}**`,
      "First free limit met": `${tightest.name}: ${format((100 * tightest.amount) / tightest.free)}% used`,
      "Seconds an hour at Discord's 50 calls a second": day.discordCalls / 24 / 50,
    };
  });
  const rows = Object.keys(columns[0] ?? {}).map((name) => [name, ...columns.map((column) => column[name] ?? "")]);
  return [["A month of", ...SCENARIOS.map(({ name }) => name)], ...rows];
}
