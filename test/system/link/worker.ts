import { counter, persistedMap, tryOrLog } from "edgewise";
import { createBot, loadGuild } from "../../../src/framework/index.ts";
import { fetchCompanionStatus } from "../../../src/host/link/status.ts";
import { CompanionLinkObject } from "../../../src/host/objects/companion-link.ts";
import { GuildObject } from "../../../src/host/objects/guild.ts";
import { SharedObject } from "../../../src/host/objects/shared.ts";
import { TimerObject } from "../../../src/host/objects/timer.ts";
import { createWorker } from "../../../src/host/worker.ts";
import { features, heard, messages } from "./features.ts";
import { readObservations } from "./observer.ts";

/** While `TIMERS_HANG` is set, arming a timer hangs. */
export class Timer extends TimerObject {
  protected readonly bot = bot;

  arm(order) {
    return this.env.TIMERS_HANG ? scheduler.wait(60_000) : super.arm(order);
  }
}

export class CompanionLink extends CompanionLinkObject {
  protected readonly bot = bot;
  readonly woke = console.log(JSON.stringify({ level: "debug", message: "The link woke" }));
}

const persisted = {
  notes: persistedMap("notes"),
  visits: persistedMap("visits", { fromCounter: (at) => ({ at }) }),
};

const bot = createBot(features);
const worker = createWorker(bot);

export class Shared extends SharedObject {
  protected readonly bot = bot;
}

/** The real object, with extra methods for tests to inspect it. */
export class Guild extends GuildObject {
  protected readonly bot = bot;

  async look() {
    const ctx = this.context;
    await loadGuild(ctx);
    return {
      counts: Object.fromEntries(messages.top(ctx).map(({ key, total }) => [key, total])),
      fragile: heard.get(ctx, "fragile") ?? [],
      recorded: (heard.get(ctx, "recorder") ?? []).map((json) => JSON.parse(json)),
      observed: readObservations(ctx),
      backlog: ctx.outbox.backlog(),
      alarmAt: await this.ctx.storage.getAlarm(),
      rowsChanged: this.ctx.storage.sql.exec("SELECT total_changes() AS n").one().n,
    };
  }

  async count(method, ...values) {
    await loadGuild(this.context);
    return messages[method](this.context, ...values);
  }

  async persist(name, method, ...values) {
    await loadGuild(this.context);
    return persisted[name][method](this.context, ...values);
  }

  /** Counts as an earlier release would have, before `visits` took the counter over. */
  async countVisit(key, amount) {
    await loadGuild(this.context);
    counter("visits").add(this.context, key, amount);
  }

  /** The count is made after the flush has read its rows, and before Postgres answers. */
  async flushWhileCounting(change) {
    await loadGuild(this.context);
    const flushing = tryOrLog(this.context, this.context.counters.flush());
    await scheduler.wait(0);
    if (change) messages.add(this.context, change.key, change.amount);
    await flushing;
  }

  sql(query, ...values) {
    return this.ctx.storage.sql.exec(query, ...values).toArray();
  }

  turnOff(feature) {
    return this.context.settings.switchFeatures({ [feature]: false }, "1");
  }
}

export default {
  ...worker,
  async fetch(request, env, ctx) {
    const [, route, guildId, method] = new URL(request.url).pathname.split("/");
    if (route === "status") return Response.json(await fetchCompanionStatus(env));
    if (route !== "guild") return worker.fetch(request, env, ctx);
    return Response.json((await env.GUILD.getByName(guildId)[method](...(await request.json()))) ?? null);
  },
};
