import { eq } from "drizzle-orm";
import { integer, pgTable, serial, text } from "drizzle-orm/pg-core";
import * as fc from "fast-check";
import { expect } from "vitest";
import { StoredOutbox } from "../src/host/objects/stored-outbox.ts";
import { connectDatabase } from "../src/platform/database/client.ts";
import { createLock } from "../src/platform/lock.ts";
import { startDatabase } from "../tools/sandbox/database/index.ts";
import { memoryStorage } from "./support/memory-storage.ts";

const applicationId = "1";
let lastGuildId = 0;

/** Inserting a row is not idempotent, so a write that ran twice or out of order shows. */
export const entries = pgTable("entries", {
  id: serial("id").primaryKey(),
  guildId: text("guild_id").notNull(),
  number: integer("number").notNull(),
  note: text("note"),
});

export async function startOutboxDatabase(url?: string) {
  const database = await startDatabase({ url, applicationId });
  await database.sql("create table entries (id serial primary key, guild_id text, number integer not null, note text)");
  return database;
}

/** The outbox of a new guild object, wired to its queries as the host wires it. */
export class OutboxOwner {
  guildId = String(++lastGuildId);
  errors = [];
  features = [];
  alarms = [];
  storage = memoryStorage();
  #life = 0;

  constructor(database, variables = {}) {
    this.database = database;
    this.restart(variables);
  }

  /** Requests in flight may still reach Postgres, but the old instance can no longer change the storage. */
  restart(variables = {}) {
    const { url, bridge } = this.database;
    const config = {
      DATABASE_URL: url,
      NEON_FETCH_ENDPOINT: bridge.url,
      DISCORD_APPLICATION_ID: applicationId,
      ...variables,
    };
    const life = ++this.#life;
    const whileAlive = (method) => {
      return (...values) => {
        if (life !== this.#life) throw new Error("The object was restarted");
        return this.storage[method](...values);
      };
    };
    const storage = Object.fromEntries(["get", "list", "set", "delete"].map((name) => [name, whileAlive(name)]));
    const log = { error: (_message, fields) => this.errors.push(fields) };
    const services = {
      bot: { features: this.features },
      guildId: this.guildId,
      config,
      storage,
      log,
      lock: createLock(),
      db: connectDatabase(config),
    };
    const outbox = new StoredOutbox(services, { ringBy: (time) => this.alarms.push(time) });
    this.outbox = outbox;
    this.db = connectDatabase(config, () => outbox.getPreamble());
  }

  write(number, { key, note } = {}) {
    this.outbox.write(this.db.insert(entries).values({ guildId: this.guildId, number, note }), { key });
  }

  select() {
    return this.db.select().from(entries).where(eq(entries.guildId, this.guildId)).orderBy(entries.id);
  }

  async read() {
    return (await this.select()).map(({ number }) => number);
  }

  /** What Postgres has, without going through the outbox. */
  async recorded() {
    const rows = await this.database.sql("select number from entries where guild_id = $1 order by id", [this.guildId]);
    return rows.map(({ number }) => number);
  }
}

const step = fc.oneof(
  { weight: 4, arbitrary: fc.record({ write: fc.constantFrom(undefined, undefined, "a", "b") }) },
  {
    weight: 4,
    arbitrary: fc.record({
      send: fc.constantFrom("read", "flush"),
      fault: fc.constantFrom("none", "none", "dropNextReply", "failNext"),
      waits: fc.boolean(),
    }),
  },
  { weight: 2, arbitrary: fc.constantFrom("restart", "invalid") },
);

/** Runs random mixes of writes, concurrent queries, lost replies, invalid statements and restarts. */
export function assertExactlyOnce(database, numRuns) {
  const property = fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 30 }), async (steps) => {
    const owner = new OutboxOwner(database);
    const writes = [];
    const running = [];
    /** Only a write that a later one with its key may have replaced can be missing. */
    function check(numbers, writtenBefore) {
      const required = writes.slice(0, writtenBefore).filter(({ isReplaced }) => !isReplaced);
      expect(numbers).toEqual([...new Set(numbers)].toSorted((a, b) => a - b));
      expect(numbers).toEqual(expect.arrayContaining(required.map(({ number }) => number)));
    }
    async function send(how) {
      const writtenBefore = writes.length;
      const sending = how === "read" ? owner.read() : owner.outbox.flush().then(() => owner.recorded());
      const numbers = await sending.catch(() => undefined);
      return () => numbers && check(numbers, writtenBefore);
    }

    for (const each of steps) {
      if (each === "restart") owner.restart();
      else if (each === "invalid") owner.write(null);
      else if (each.send) {
        database.bridge[each.fault]?.();
        running.push(send(each.send));
        await (each.waits ? running.at(-1) : new Promise(setImmediate));
      } else {
        const key = each.write;
        for (const earlier of writes) earlier.isReplaced ||= key !== undefined && earlier.key === key;
        owner.write(writes.length, { key });
        writes.push({ number: writes.length, key });
      }
    }
    for (const verify of await Promise.all(running)) verify();
    database.bridge.heal();
    check(await owner.read(), writes.length);
    expect([owner.outbox.backlog().writes, owner.storage.list("outbox-writes")]).toEqual([0, []]);
    const rejected = owner.errors.reduce((sum, error) => sum + error.writes, 0);
    expect(rejected).toBe(steps.filter((each) => each === "invalid").length);
  });
  return fc.assert(property, { numRuns });
}
