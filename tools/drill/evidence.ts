/** The checks' input: what people did and were told, and the final state. Times are epoch milliseconds. */
export interface Evidence {
  /** When it was gathered. */
  at: number;
  /** From each kill of the Worker until it listened again. */
  outages: Span[];
  /** The long Postgres outage, if the run had one. */
  databaseOutage?: DatabaseOutage;
  /** When the machine kept the drill or workerd from running. */
  stalls: Span[];
  /** Includes the calls to the dashboard and MCP. */
  interactions: Exchange[];
  /** Moderators' commands, none of which may depend on Postgres. */
  moderation: (Request & { label: string; text: string })[];
  bans: BanRecord[];
  /** The tempbans that came due while Postgres was down and everything else worked. */
  expiries: Expiry[];
  /** Every case in Postgres. */
  cases: RecordedCase[];
  expectedCases: ExpectedCase[];
  /** Timeouts, escalations, mass bans and what `/undo` reverses. */
  punishments: Count[];
  /** Purges, locks and slowmodes. */
  channels: Count[];
  raids: Count[];
  ledgers: Ledger[];
  settings: Setting[];
  posts: Count[];
  roles: Count[];
  scores: Count[];
  tracks: Count[];
  rooms: Count[];
  /** Data or actions that reached someone who should not have access. */
  exposures: Count[];
  /** By name. */
  secrets: Record<string, string>;
  /** Every log line, and everything that the bot sent to Discord or returned from a request. */
  texts: { source: string; text: string }[];
  /** Errors in a log, and requests that Discord would refuse as malformed. */
  bugs: string[];
}

export interface Span {
  from: number;
  to: number;
}

export interface DatabaseOutage extends Span {
  /** From this time on, there were no other faults. */
  calmFrom: number;
}

export interface Exchange extends Span {
  label: string;
  /** `waiting`: acknowledged, and nothing since. `late`: past Discord's 3 s. `cut`: the connection failed. */
  outcome: "answered" | "waiting" | "late" | "cut" | "invalid";
}

/** What the user was told. `unsure` means no answer, or an answer saying that the outcome is unknown. */
export type ReportedOutcome = "done" | "refused" | "unsure";

/** A request to the bot. It can take effect only within its span, which may be open-ended. */
export interface Request extends Span {
  told: ReportedOutcome;
}

export interface BanRequest extends Request {
  /** The length of the ban: 0 for an unban, and Infinity for a permanent ban. */
  lasts: number;
}

export interface BanRecord {
  subject: string;
  orders: BanRequest[];
  /** When Discord saw a ban lifted. */
  lifts: number[];
  isBanned: boolean;
}

export interface Expiry {
  subject: string;
  dueAt: number;
  /** Infinity if the ban was never lifted. */
  liftedAt: number;
}

export interface RecordedCase {
  server: string;
  number: number;
  action: string;
  /** The user or channel. */
  targetId: string;
  reason: string;
  isPending: boolean;
  isVoid: boolean;
}

/** How many cases an action should have left, and what they should say. */
export interface ExpectedCase extends Pick<Count, "subject" | "min" | "max"> {
  action: string;
  targetId: string;
  /** It must have one of these reasons. There are two after an edit whose outcome is unknown. */
  reasons?: string[];
  /** The number that the moderator was told. */
  number?: number;
  /** What the moderator was told about voiding it, if anyone tried to. */
  voided?: ReportedOutcome;
}

export interface Trade {
  side: "buy" | "sell";
  symbol: string;
  /** Each of a member's orders is for a different number of shares, so this also identifies the order. */
  shares: string;
}

export interface Ledger {
  subject: string;
  orders: (Request & Trade & { toldPrice?: string })[];
  resets: Request[];
  cash: string;
  holdings: { symbol: string; shares: string }[];
  trades: (Trade & { price: string })[];
}

interface Setting {
  subject: string;
  saves: (Request & { value: string })[];
  /** The value in the form, which comes from the guild object's cache. */
  shown: string;
  /** In Postgres. */
  recorded: string;
}

/** An observed count, and the range that is consistent with what people were told. */
export interface Count {
  subject: string;
  min: number;
  max: number;
  seen: number;
}

export function createEvidence(at: number): Evidence {
  const lists = { bans: [], ledgers: [], settings: [], texts: [], bugs: [] };
  const counts = { posts: [], roles: [], scores: [], tracks: [], rooms: [], exposures: [] };
  const moderation = {
    moderation: [],
    expiries: [],
    cases: [],
    expectedCases: [],
    punishments: [],
    channels: [],
    raids: [],
  };
  return { at, outages: [], stalls: [], interactions: [], secrets: {}, ...lists, ...counts, ...moderation };
}

export function exactly(count: number): Pick<Count, "min" | "max"> {
  return { min: count, max: count };
}

/** How many times a single request may have taken effect, given its answer. */
export function getExpectedRange(told: ReportedOutcome): Pick<Count, "min" | "max"> {
  return { min: told === "done" ? 1 : 0, max: told === "refused" ? 0 : 1 };
}
