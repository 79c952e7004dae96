import type { Guild } from "../../sandbox/discord/index.ts";
import type { Sandbox } from "../../sandbox/index.ts";
import { combine, createReading, type Reading } from "../usage.ts";

/** Reads the usage that `fixtures/metered-worker.ts` counts. */
export class Meter {
  readonly #sandbox: Sandbox;
  #total = createReading();

  constructor(sandbox: Sandbox) {
    this.#sandbox = sandbox;
    // The Worker would wait out a rate limit in real time, which says nothing about usage.
    sandbox.discord.events.on("log", () => sandbox.discord.rateLimits.reset());
  }

  /** What happened during `work`. */
  async measure(work: () => Promise<unknown>): Promise<Reading> {
    await this.#collect();
    this.#total = createReading();
    await work();
    return this.#collect();
  }

  /** Lets time pass, with a cron run on each hour. */
  async advanceTo(time: number): Promise<void> {
    await this.#sandbox.clock.advanceTo(time, { cron: true });
    await this.#collect();
  }

  async runCron(): Promise<void> {
    if ((await this.#sandbox.cron()) !== "ok") throw new Error("The cron run failed");
  }

  /** From now on no job runs, so that a measurement covers only the work of scheduling them. */
  async skipAlarms(): Promise<void> {
    await this.#collect("/meter/skip-alarms");
  }

  /** Adds the Worker's latest counts to the current measurement. */
  async #collect(path = "/meter"): Promise<Reading> {
    const response = await this.#sandbox.fetch(path);
    if (!response.ok) throw new Error(await response.text());
    const { usage, peak, queryTimes } = (await response.json()) as Reading;
    const before = this.#total;
    this.#total = {
      usage: combine([1, before.usage], [1, usage]),
      peak: {
        outside: Math.max(before.peak.outside, peak.outside),
        objects: Math.max(before.peak.objects, peak.objects),
      },
      queryTimes: [...before.queryTimes, ...queryTimes],
    };
    return this.#total;
  }
}

/** Writes a section as an import would. A server that is already running must be reloaded afterwards. */
export async function setSection({ sql }: Sandbox, guild: Guild, section: string, value: object): Promise<void> {
  const insert = "insert into guild_settings (guild_id, section, value, updated_by) values ($1, $2, $3, $4)";
  await sql(insert, [guild.id, section, value, guild.admin.id]);
}

export async function reload(sandbox: Sandbox): Promise<void> {
  const response = await sandbox.operate("POST", "/reload");
  if (!response.ok) throw new Error(await response.text());
}
