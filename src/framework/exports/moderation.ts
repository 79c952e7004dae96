export { directMessageStatus } from "../replies/direct-message.ts";
export { DirectMessageWithheld, type DmPriority, withDmBudget } from "../replies/dm-limits.ts";
export { findDurationAttempt } from "../text/duration-in-text.ts";
