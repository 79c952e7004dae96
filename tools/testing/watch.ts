import type { Sandbox } from "../sandbox/index.ts";

export interface Limits {
  /** Fails a test if a command makes more round trips to Postgres than this before it replies. There is no default. */
  readonly maxRoundTrips?: number;
}

/** Whether a test caused this logged error on purpose. */
export type ErrorMatcher = (line: string) => boolean;

/** Lifts a sandbox's faults between tests, and reports what went wrong in it since the last check. */
export class Watch {
  readonly sandbox: Sandbox;
  readonly #maxRoundTrips: number;
  #logsSeen = 0;
  /** The servers of earlier tests. An error that their leftover work logs must not fail a later test. */
  #finishedGuildIds: ReadonlySet<string> = new Set();

  constructor(sandbox: Sandbox, { maxRoundTrips = Number.POSITIVE_INFINITY }: Limits = {}) {
    this.#maxRoundTrips = maxRoundTrips;
    this.sandbox = sandbox;
  }

  heal(): void {
    const { bridge, discord, upstreams } = this.sandbox;
    bridge.heal();
    discord.faults.liftAll();
    for (const guild of discord.guilds.values()) guild.faults.liftAll();
    for (const upstream of Object.values(upstreams)) upstream.heal?.();
  }

  async problems(expectedErrors: ErrorMatcher[]): Promise<string[]> {
    const { discord, logs } = this.sandbox;
    await this.sandbox.flushLogs();
    const fresh = logs.slice(this.#logsSeen);
    const overBudget = fresh.filter(({ kind, queries }) => kind === "command" && Number(queries) > this.#maxRoundTrips);
    const errors = fresh
      .filter((entry) => entry.level === "error")
      .map((entry) => JSON.stringify(entry))
      .filter((line) => !(line.match(/\d{17,20}/g) ?? []).some((id) => this.#finishedGuildIds.has(id)))
      .filter((line) => !expectedErrors.some((matches) => matches(line)));
    this.#logsSeen = logs.length;
    this.#finishedGuildIds = new Set(this.sandbox.retiredGuildIds);
    return [
      ...discord.takeViolations().map(({ source, problem }) => `Discord would refuse ${source}: ${problem}`),
      ...overBudget.map(({ name, queries }) => `/${name} made ${queries} round trips to Postgres before its reply`),
      ...errors.map((line) => `The Worker logged an error that no expectErrors() covers: ${line}`),
    ];
  }
}
