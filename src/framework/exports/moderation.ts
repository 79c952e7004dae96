export { directMessageStatus } from "../replies/direct-message.ts";
export { DirectMessageWithheld, type DmPriority, directMessageProcedures, withDmBudget } from "../replies/dm-limits.ts";
