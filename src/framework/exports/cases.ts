export { readAsOwner } from "../../platform/database/installation.ts";
export type { Form } from "../forms/form.ts";
export { scheduleInBackground } from "../jobs/background.ts";
export { getOrigin, sendLateNote, withOriginLocale } from "../replies/late-note.ts";
export type { CacheContext } from "../storage/cached-query.ts";
export { localTable } from "../storage/local-table.ts";
