import { EventEmitter, once } from "node:events";
import { convertV4MiniflareOptions, Miniflare, type V4WorkerOptions } from "miniflare";
import * as z from "zod";
import type { Bundle } from "./bundle.ts";
import { type LogEntry, parseLog } from "./logs.ts";

const FLUSHED = "sandbox: logs flushed";
const FLUSH_TIMEOUT_MS = 30_000;

/** Logs to the same stream as the Worker. Once its line has arrived, all earlier lines have arrived too. */
const logMarker = {
  name: "log-marker",
  routes: ["log-marker.invalid/*"],
  compatibilityDate: "2026-01-01",
  modules: true,
  script: `export default { fetch() { console.log("${FLUSHED}"); return new Response(null); } }`,
} satisfies V4WorkerOptions;

const cronResultSchema = z.object({ outcome: z.string() });

export interface RuntimeOptions {
  bundle: Bundle;
  variables: Record<string, string>;
  /** Where Durable Objects keep their storage and alarms. */
  storage: string;
  onLog(entry: LogEntry): void;
}

/** One workerd process, from start to stop. */
export interface Runtime {
  url: URL;
  cron(at: Date): Promise<string>;
  evict(className: string, name: string): Promise<void>;
  flushLogs(): Promise<void>;
  close(): Promise<void>;
}

export async function startRuntime({ bundle, variables, storage, onLog }: RuntimeOptions): Promise<Runtime> {
  const events = new EventEmitter();
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({
      host: "127.0.0.1",
      port: 0,
      cf: false,
      logRequests: false,
      // Without this, workerd does not log uncaught exceptions.
      verbose: true,
      unsafeTriggerHandlers: true,
      resourcePersistencePath: storage,
      handleStructuredLogs: (log) => (log.message === FLUSHED ? void events.emit(FLUSHED) : onLog(parseLog(log))),
      workers: [{ ...bundle.worker, bindings: { ...bundle.worker.bindings, ...variables } }, logMarker],
    }),
  );
  const url = await miniflare.ready.catch(async (error: unknown) => {
    await miniflare.dispose().catch(() => {});
    throw error;
  });
  return {
    url,
    async cron(at): Promise<string> {
      const query = new URLSearchParams({ format: "json", cron: bundle.crons[0] ?? "", time: String(at.getTime()) });
      const response = await fetch(new URL(`/cdn-cgi/local/scheduled?${query}`, url));
      return cronResultSchema.parse(await response.json()).outcome;
    },
    evict: (className, name) => miniflare.unsafeEvictDurableObject(bundle.worker.name ?? "", className, { name }),
    async flushLogs(): Promise<void> {
      const flushed = once(events, FLUSHED, { signal: AbortSignal.timeout(FLUSH_TIMEOUT_MS) });
      await Promise.all([flushed, miniflare.dispatchFetch("http://log-marker.invalid/")]);
    },
    close: () => miniflare.dispose(),
  };
}
