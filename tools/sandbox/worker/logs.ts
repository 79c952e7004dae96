import type { WorkerdStructuredLog } from "miniflare";
import * as z from "zod";

const entrySchema = z.looseObject({ level: z.string(), message: z.string() });

export type LogEntry = z.infer<typeof entrySchema>;

const UNCAUGHT = /^uncaught exception; source = /;
/** Thrown in Miniflare's own control Worker, not in ours. The caller of `evict` already gets this error. */
const FAILED_EVICTION = /\bat async DevControl\.evictDurableObject\b/;
const NATIVE_DETAIL = /\.(c\+\+|h):\d+|workerd(\.exe)?@[0-9a-f]+/;

/** The Worker logs one JSON object per line. workerd adds uncaught exceptions (at level info) and its own notes. */
export function parseLog({ level, message }: WorkerdStructuredLog): LogEntry {
  try {
    return entrySchema.parse(JSON.parse(message));
  } catch {
    if (FAILED_EVICTION.test(message)) return { level: "debug", message };
    if (UNCAUGHT.test(message)) return { level: "error", message: message.replace(UNCAUGHT, "") };
    return { level: NATIVE_DETAIL.test(message) ? "debug" : level, message };
  }
}
