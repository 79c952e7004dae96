import { execFile, execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { globSync } from "node:fs";
import { chown, mkdtemp, rm, writeFile } from "node:fs/promises";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { withDatabase } from "../../database/connection.ts";
import { listen } from "../listen.ts";

const START_TIMEOUT_MS = 60_000;

export interface PostgresServer {
  /** Creates an empty database and returns its URL. */
  createDatabase(): Promise<string>;
  /** Stops the server without a checkpoint and cuts every connection, as a crash does. */
  stop(): Promise<void>;
  /** Starts it again on the same port and data, and waits until it has recovered. */
  start(): Promise<void>;
  close(): Promise<void>;
}

/** Debian keeps the server's programs off the PATH. */
function findProgram(name: string): string {
  return globSync(`/usr/lib/postgresql/*/bin/${name}`).sort().at(-1) ?? name;
}

/** PostgreSQL refuses to run as root. */
function findUnprivilegedUser(): { uid: number; gid: number } | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag: string): number => Number(execFileSync("id", [flag, "nobody"], { encoding: "utf8" }));
  return { uid: id("-u"), gid: id("-g") };
}

async function findFreePort(): Promise<string> {
  const { url, close } = await listen(createServer());
  await close();
  return new URL(url).port;
}

/** A throwaway PostgreSQL server that asks for a password. */
export async function startPostgresServer(): Promise<PostgresServer> {
  await using stack = new AsyncDisposableStack();
  const cwd = await mkdtemp(join(tmpdir(), "edgewise-postgres-"));
  stack.defer(() => rm(cwd, { recursive: true, force: true }));
  const user = findUnprivilegedUser();
  if (user) await chown(cwd, user.uid, user.gid);

  const password = randomUUID();
  await writeFile(join(cwd, "password"), password, { mode: 0o644 });
  const init = "-D data -U edgewise --pwfile password -A scram-sha-256 -E UTF8 --no-locale --no-sync";
  await promisify(execFile)(findProgram("initdb"), init.split(" "), { cwd, ...user });

  const port = await findFreePort();
  const args = ["-D", "data", "-h", "127.0.0.1", "-p", port, "-k", "", "-F"];
  const buildUrl = (database: string): string => `postgresql://edgewise:${password}@127.0.0.1:${port}/${database}`;
  const run = (sql: string): Promise<unknown> => withDatabase(buildUrl("postgres"), (client) => client.query(sql));
  let stop = async (): Promise<void> => {};

  async function start(): Promise<void> {
    const server = spawn(findProgram("postgres"), args, { cwd, ...user, stdio: "ignore" });
    const exited = once(server, "exit");
    const quit = (): void => void server.kill("SIGQUIT");
    // Otherwise the server would keep running if this process crashed.
    process.once("exit", quit);
    stop = async (): Promise<void> => {
      process.off("exit", quit);
      quit();
      await exited;
    };
    for (const deadline = Date.now() + START_TIMEOUT_MS; ; await sleep(50)) {
      try {
        return void (await run("select"));
      } catch (error) {
        if (Date.now() > deadline || server.exitCode !== null) throw error;
      }
    }
  }

  stack.defer(() => stop());
  await start();

  const running = stack.move();
  let databases = 0;
  return {
    async createDatabase(): Promise<string> {
      const name = `test_${++databases}`;
      await run(`create database ${name}`);
      return buildUrl(name);
    },
    stop: () => stop(),
    start,
    close: () => running.disposeAsync(),
  };
}
