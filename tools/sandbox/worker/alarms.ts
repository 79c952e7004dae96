import { copyFile, glob, mkdtempDisposable } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import * as z from "zod";
import type { Alarm } from "../wrapper/protocol.ts";

const rowSchema = z.object({ name: z.string(), dueAt: z.number() });

/** Its name is `<server>/<job>/<key>`. */
export type ArmedTimer = z.output<typeof rowSchema>;

/** The alarms of every Durable Object class. */
export async function readAlarms(storage: string): Promise<Alarm[]> {
  const alarms: Alarm[] = [];
  for await (const file of glob("do/*/metadata.sqlite", { cwd: storage })) {
    const className = dirname(file).split("-").at(-1) ?? "";
    alarms.push(...(await readClassAlarms(storage, className)).map((alarm) => ({ ...alarm, className })));
  }
  return alarms;
}

/** Reads workerd's own list of alarms. It works on a copy, to avoid holding a lock that workerd could run into. */
export async function readClassAlarms(storage: string, className: string): Promise<ArmedTimer[]> {
  const { DatabaseSync } = await import("node:sqlite");
  await using copy = await mkdtempDisposable(join(tmpdir(), "edgewise-alarms-"));
  for await (const file of glob(`do/*-${className}/metadata.sqlite{,-wal}`, { cwd: storage })) {
    await copyFile(join(storage, file), join(copy.path, basename(file)));
  }
  using database = new DatabaseSync(join(copy.path, "metadata.sqlite"));
  const query = "SELECT coalesce(actor_name, actor_id) AS name, scheduled_time / 1e6 AS dueAt FROM _cf_ALARM";
  return rowSchema.array().parse(database.prepare(query).all());
}
