import { existsSync } from "node:fs";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { PGlite } from "@electric-sql/pglite";
import { PGLiteSocketServer } from "@electric-sql/pglite-socket";
import manifest from "../../../package.json" with { type: "json" };
import { packagePath } from "../../package.ts";

/** A freshly initialized database. Loading it is several times faster than running initdb. */
const TEMPLATE = packagePath(`node_modules/.cache/pglite-${manifest.dependencies["@electric-sql/pglite"]}.tar`);

export interface Postgres {
  url: string;
  close(): Promise<void>;
}

/** Postgres inside this process, on a loopback port. Without a directory it lives in memory. */
export async function startEmbeddedPostgres(directory?: string): Promise<Postgres> {
  const db = await (directory ? PGlite.create(directory) : createInMemory());
  // All connections share PGlite's only session. The spare ones are for the CLI or psql.
  const server = new PGLiteSocketServer({ db, host: "127.0.0.1", port: 0, maxConnections: 8 });
  await server.start();
  return {
    url: `postgresql://postgres:sandbox@${server.getServerConn()}/postgres`,
    async close(): Promise<void> {
      await server.stop();
      await db.close();
    },
  };
}

async function createInMemory(): Promise<PGlite> {
  if (existsSync(TEMPLATE)) return PGlite.create({ loadDataDir: new Blob([await readFile(TEMPLATE)]) });
  const db = await PGlite.create();
  const draft = `${TEMPLATE}.${process.pid}`;
  await mkdir(dirname(TEMPLATE), { recursive: true });
  await writeFile(draft, await (await db.dumpDataDir("none")).bytes());
  await rename(draft, TEMPLATE);
  return db;
}
