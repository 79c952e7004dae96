import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdir, mkdtemp, open, readFile, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { basename, join, relative } from "node:path";
import { Readable } from "node:stream";
import * as z from "zod";
import { bundleWorker } from "../../sandbox/worker/bundle.ts";
import { cacheDirectory } from "./stage.ts";

const MODULE_KINDS = { ESModule: "esModule", CompiledWasm: "wasm", Data: "data", Text: "text" };

const workerSchema = z.object({
  rootPath: z.string(),
  compatibilityDate: z.string(),
  compatibilityFlags: z.array(z.string()),
  modules: z.array(z.object({ type: z.enum(["ESModule", "CompiledWasm", "Data", "Text"]), path: z.string() })),
  durableObjects: z.record(z.string(), z.object({ className: z.string() })),
});

type Worker = z.output<typeof workerSchema>;

/** The workerd binary that Miniflare runs. */
const { default: binary }: { default: string } = createRequire(import.meta.resolve("miniflare"))("workerd");

export interface Workerd extends AsyncDisposable {
  port: number;
  /** Everything that the Worker has logged. */
  log(): Promise<string>;
}

/** By default, the Worker is Edgewise with all of its built-in features. */
export interface WorkerSource {
  entry?: string;
  configFile?: string;
  /** Also includes Edgewise's modules other than its entry point, without importing any of them. */
  carriesEdgewise?: boolean;
}

/**
 * Bundles a Worker as a deploy does, and returns a way to start it in workerd with nothing in front: no dev proxy and
 * no Miniflare. The configuration is compiled beforehand, so that starting is workerd's work alone.
 */
export async function prepareWorkerd(
  variables: Record<string, string>,
  source: WorkerSource = {},
): Promise<() => Promise<Workerd>> {
  const worker = await loadBundle(source);
  if (source.carriesEdgewise) worker.modules.push(...(await loadBundle({})).modules.slice(1));
  const cwd = await mkdtemp(join(cacheDirectory, "workerd-"));
  await mkdir(join(cwd, "objects"));
  await writeFile(join(cwd, "config.capnp"), buildConfig(worker, variables, cwd));
  await writeFile(
    join(cwd, "config.bin"),
    execFileSync(binary, ["compile", "--config-only", "config.capnp"], { cwd, maxBuffer: 2 ** 27 }),
  );

  return async () => {
    const log = (): Promise<string> => readFile(join(cwd, "log"), "utf8");
    await using output = await open(join(cwd, "log"), "w");
    const args = ["serve", "--binary", "config.bin", "--control-fd=3"];
    const child = spawn(binary, args, { cwd, stdio: ["ignore", output.fd, output.fd, "pipe"] });
    const exited = once(child, "exit");
    const control = z.instanceof(Readable).parse(child.stdio[3]);
    const [announcement] = await Promise.race([once(control, "data"), exited]);
    if (!Buffer.isBuffer(announcement)) throw new Error(`workerd did not start: ${await log()}`);
    const { port } = z.object({ port: z.number() }).parse(JSON.parse(String(announcement)));
    return {
      port,
      log,
      async [Symbol.asyncDispose](): Promise<void> {
        child.kill("SIGKILL");
        await exited;
      },
    };
  };
}

async function loadBundle({ entry, configFile }: WorkerSource): Promise<Worker> {
  const worker = workerSchema.parse((await bundleWorker(cacheDirectory, entry, configFile)).worker);
  return { ...worker, modules: worker.modules.map(({ type, path }) => ({ type, path: join(worker.rootPath, path) })) };
}

function buildConfig(worker: Worker, variables: Record<string, string>, cwd: string): string {
  const text = JSON.stringify;
  const objects = Object.entries(worker.durableObjects);
  const modules = worker.modules.map(
    ({ type, path }) => `(name = ${text(basename(path))}, ${MODULE_KINDS[type]} = embed ${text(relative(cwd, path))})`,
  );
  const bindings = [
    ...Object.entries(variables).map(([name, value]) => `(name = ${text(name)}, text = ${text(value)})`),
    ...objects.map(([name, { className }]) => `(name = ${text(name)}, durableObjectNamespace = ${text(className)})`),
  ];
  const namespaces = objects.map(
    ([name, { className }]) => `(className = ${text(className)}, uniqueKey = ${text(name)}, enableSql = true)`,
  );
  return `
    using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
      services = [
        (name = "internet", network = (allow = ["local"])),
        (name = "objects", disk = (path = "objects", writable = true)),
        (name = "main", worker = (
          compatibilityDate = ${text(worker.compatibilityDate)},
          compatibilityFlags = ${text(worker.compatibilityFlags)},
          modules = [${modules}],
          bindings = [${bindings}],
          durableObjectNamespaces = [${namespaces}],
          durableObjectStorage = (localDisk = "objects"),
        )),
      ],
    );`;
}
