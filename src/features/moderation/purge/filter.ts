import { type APIMessage, ApplicationFlags } from "discord-api-types/v10";
import { type GuildContext, snowflake, UserError } from "edgewise";
import { readableText } from "edgewise/messages";
import * as z from "zod";

/** Which messages to delete. A message must match every part that is set. */
export const purgeFilter = z.object({
  authorId: snowflake.optional(),
  only: z.enum(["bots", "humans", "links", "invites", "attachments", "embeds", "mentions"]).optional(),
  contains: z.string().optional(),
});

export type PurgeFilter = z.output<typeof purgeFilter>;
export type MessageKind = NonNullable<PurgeFilter["only"]>;

const invite = /\b(?:discord\.gg|discord(?:app)?\.com\/invite|dsc\.gg)\/[\w-]/i;
const link = /\bhttps?:\/\/\S|\bwww\.[\w-]+\.\w/i;

const kinds: Readonly<Record<MessageKind, { needsContent: boolean; test(message: APIMessage): boolean }>> = {
  bots: { needsContent: false, test: isFromBot },
  humans: { needsContent: false, test: (message) => !isFromBot(message) },
  mentions: { needsContent: false, test: hasMentions },
  links: { needsContent: true, test: (message) => [link, invite].some((one) => one.test(readableText(message))) },
  invites: { needsContent: true, test: (message) => invite.test(readableText(message)) },
  attachments: { needsContent: true, test: (message) => withForwards(message).some((m) => m.attachments.length > 0) },
  embeds: { needsContent: true, test: (message) => withForwards(message).some(({ embeds }) => embeds.length > 0) },
};

export function matchesFilter(message: APIMessage, { authorId, only, contains }: PurgeFilter): boolean {
  if (authorId !== undefined && message.author.id !== authorId) return false;
  if (only !== undefined && !kinds[only].test(message)) return false;
  return contains === undefined || normalize(readableText(message)).includes(normalize(contains));
}

/** Without the Message Content intent, Discord blanks most messages, and a filter would silently miss them. */
export async function assertCanApplyFilter({ discord }: GuildContext, { only, contains }: PurgeFilter): Promise<void> {
  if (contains === undefined && !(only && kinds[only].needsContent)) return;
  const { flags } = await discord.applications.getCurrent();
  if (flags & (ApplicationFlags.GatewayMessageContent | ApplicationFlags.GatewayMessageContentLimited)) return;
  throw new UserError(
    "I can't read what messages contain, so I haven't deleted anything. Ask whoever hosts this bot to turn on the Message Content Intent. Until then, you can still filter by user, bots, humans or mentions.",
  );
}

function isFromBot({ author, webhook_id }: APIMessage): boolean {
  return author.bot === true || webhook_id !== undefined;
}

/** A reply pings the author that it answers, which doesn't count unless the text mentions them too. */
function hasMentions({ mentions, mention_roles, mention_everyone, referenced_message, content }: APIMessage): boolean {
  // If the message that it answers has been deleted, any of the users could be its author.
  const mayBeReplyPing = (id: string): boolean => referenced_message === null || referenced_message?.author.id === id;
  const mentionsUser = mentions.some(({ id }) => !mayBeReplyPing(id) || content.includes(`${id}>`));
  return mentionsUser || mention_roles.length > 0 || mention_everyone;
}

function withForwards(message: APIMessage): Pick<APIMessage, "attachments" | "embeds">[] {
  return [message, ...(message.message_snapshots ?? []).map((snapshot) => snapshot.message)];
}

function normalize(text: string): string {
  return text.normalize("NFKC").toLowerCase().replace(/\s+/g, " ");
}
