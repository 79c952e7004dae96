import { type APIAttachment, MessageFlags } from "discord-api-types/v10";
import * as z from "zod";
import { invalid, refuse } from "../world/errors.ts";
import type { MessageBody } from "../world/message.ts";
import { ATTACHMENT_SIZE_LIMIT, type World } from "../world/world.ts";
import { checkLayout, components } from "./components.ts";
import { embeds } from "./embeds.ts";
import { id, parse, text, withoutNulls } from "./parse.ts";

/** A request's JSON, and its files by the `n` of `files[n]`. */
export interface Payload {
  body: unknown;
  files: ReadonlyMap<string, File>;
}

const allowedMentions = z
  .object({
    parse: z.array(z.enum(["users", "roles", "everyone"])).nullish(),
    users: z.array(id).max(100).nullish(),
    roles: z.array(id).max(100).nullish(),
    replied_user: z.boolean().nullish(),
  })
  .refine(
    (allowed) =>
      (["users", "roles"] as const).every((kind) => !(allowed.parse?.includes(kind) && allowed[kind]?.length)),
    "A kind of mention may be in parse or have a list of ids, not both",
  );

const attachment = z.object({
  id: z.union([id, z.int().min(0)]).transform(String),
  filename: text(1, 1024).nullish(),
  description: text(0, 1024).nullish(),
});

const draft = z.object({
  content: text(0, 2000).nullish(),
  embeds: z.preprocess(withoutNulls, embeds).nullish(),
  components: z.preprocess(withoutNulls, components).nullish(),
  attachments: z.array(attachment).max(10).nullish(),
  allowed_mentions: allowedMentions.nullish(),
  flags: z.int().min(0).nullish(),
  nonce: z.union([text(0, 25), z.int()]).nullish(),
  enforce_nonce: z.boolean().nullish(),
  message_reference: z.object({ message_id: id, fail_if_not_exists: z.boolean().nullish() }).nullish(),
});

export type Draft = z.output<typeof draft> & Pick<Payload, "files">;

const BLANK: MessageBody = { content: "", embeds: [], components: [], attachments: [], flags: 0 };
const SETTABLE = MessageFlags.SuppressEmbeds | MessageFlags.SuppressNotifications | MessageFlags.IsComponentsV2;
const PERMANENT =
  MessageFlags.Crossposted | MessageFlags.Ephemeral | MessageFlags.SuppressNotifications | MessageFlags.IsComponentsV2;

export function parseDraft({ body, files }: Payload): Draft {
  if (files.values().some((file) => file.size > ATTACHMENT_SIZE_LIMIT)) refuse("tooLarge");
  return { ...parse(draft, body ?? {}), files };
}

/** Validates a draft as Discord does and returns the resulting message. For an edit, it is merged with `before`. */
export function compose(world: World, given: Draft, before: MessageBody = BLANK): MessageBody {
  const pick = <Value>(value: Value | null | undefined, kept: Value, cleared: Value): Value =>
    value === undefined ? kept : (value ?? cleared);
  const flags = (before.flags & PERMANENT) | ((given.flags ?? before.flags) & SETTABLE);
  const isV2 = (flags & MessageFlags.IsComponentsV2) !== 0;
  const content = pick(given.content, before.content, "").trim();
  const embeds = pick(given.embeds, before.embeds, []);
  const components = pick(given.components, before.components, []);
  if (isV2 && (content !== "" || embeds.length > 0)) {
    invalid(content ? "content" : "embeds", "This field cannot be used with the IS_COMPONENTS_V2 flag");
  }
  checkLayout(components, isV2);
  const attachments = attach(world, given, before.attachments);
  if (content === "" && embeds.length + components.length + attachments.length === 0) refuse("emptyMessage");
  return { content, flags, attachments, embeds: link(embeds, attachments), components: link(components, attachments) };
}

function attach(world: World, { attachments: listed, files }: Draft, existing: APIAttachment[]): APIAttachment[] {
  const isListed = (key: string): boolean => listed?.some((entry) => entry.id === key) ?? false;
  for (const [index, entry] of (listed ?? []).entries()) {
    const exists = files.has(entry.id) || existing.some((kept) => kept.id === entry.id);
    if (!exists) invalid(`attachments.${index}`, "Attachment data not found");
  }
  const kept = listed === undefined ? existing : existing.filter((one) => isListed(one.id));
  if (kept.length + files.size > 10) invalid("attachments", "Must be 10 or fewer in length.");
  const added = [...files].map(([key, file]) => {
    const entry = listed?.find((one) => one.id === key);
    const named = new File([file], entry?.filename ?? file.name, { type: file.type });
    return { ...world.upload(named), description: entry?.description ?? undefined };
  });
  return [...kept, ...added];
}

/** Replaces each `attachment://name` with the URL of that file. */
function link<Parts>(parts: Parts, attachments: APIAttachment[]): Parts {
  return JSON.parse(JSON.stringify(parts), (key, value: unknown) => {
    if (!key.endsWith("url") || typeof value !== "string" || !value.startsWith("attachment://")) return value;
    const file = attachments.find(({ filename }) => value === `attachment://${filename}`);
    return file?.url ?? invalid("attachments", `The referenced attachment ${value} was not found`);
  });
}
