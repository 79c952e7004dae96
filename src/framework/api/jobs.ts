// `edgewise/jobs`: planning, retrying and continuing long jobs.

export { callsLeft, withCallBudget } from "../../platform/call-budget.ts";
export { scheduleInBackground } from "../jobs/background.ts";
export { type Continuation, continueJob, type Job, staggerAcrossGuilds } from "../jobs/job.ts";
export { listPersistedEntries } from "../jobs/persisted-plan.ts";
export type { JobFailure, RetryPolicy } from "../jobs/retry.ts";
export { StepInterrupted } from "../jobs/steps.ts";
export { serversWithSetting } from "../settings/servers.ts";
