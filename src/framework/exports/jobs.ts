export { callsLeft, countedFetch, withCallBudget } from "../../platform/call-budget.ts";
export { isTransient, markTransient } from "../errors/transient.ts";
export { type Continuation, continueJob } from "../jobs/job.ts";
export type { JobFailure, RetryPolicy } from "../jobs/retry.ts";
export { StepInterrupted } from "../jobs/steps.ts";
export { stuckJobStatus } from "../jobs/stuck.ts";
export { memberScan } from "../members/scan.ts";
