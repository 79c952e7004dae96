// `edgewise/messages`: reading messages and channels, and more ways to send.

export { withThreadReopened } from "../../platform/discord/threads.ts";
export { confirmationTimeout } from "../components/confirmation.ts";
export { buildMenuPage, findMenuPage, pageState, splitIntoMenuPages } from "../components/menu-pages.ts";
export {
  attachmentSchema,
  type ChannelLocation,
  channelSchema,
  getChannelLocation,
  isInChannels,
  isThread,
  snowflakeAt,
  threadTypes,
} from "../entities.ts";
export { runUnlessInChannels, withChannelLocation } from "../events/channel-location.ts";
export { runIfChatActivity } from "../events/chat-activity.ts";
export { describeMessage, type ReadableMessage, readableText, withPostTitle } from "../events/message-text.ts";
export { getAttachments, isClaimed, refuseOnce } from "../events/messages.ts";
export { assertUsableChannel, isChannelDeleted } from "../guards/channels.ts";
export { messageSchema } from "../message-schema.ts";
export { deleteMessage, maxBulkDelete } from "../replies/delete.ts";
export { directMessageStatus, dmsClosedCodes } from "../replies/direct-message.ts";
export { DirectMessageWithheld, type DmPriority, withDmBudget } from "../replies/dm-limits.ts";
export { editWithFallback, sendWithFallback } from "../replies/fallback.ts";
export { getOrigin, sendLateNote, withOriginLocale } from "../replies/late-note.ts";
export { alertAdmins, buildRolePing, checkPing } from "../replies/notify.ts";
export { findRoleToPing } from "../replies/ping-role.ts";
export { alertChannelField, publishField } from "../replies/posting-fields.ts";
export type { LaterReply } from "../replies/reply.ts";
export { isLater, toMessage } from "../replies/reply.ts";
export { replyJob } from "../replies/reply-job.ts";
export { type Origin, ReplyStream } from "../replies/reply-stream.ts";
export { buildChannelFailure, hideFormBehindButton } from "../replies/reveal.ts";
export { discardMessage, discardPost, unreachableMessageCodes } from "../replies/send.ts";
