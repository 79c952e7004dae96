import type { APIEmoji } from "discord-api-types/v10";
import { encodeBase64 } from "hono/utils/encode";
import * as z from "zod";
import {
  commonImageFormats,
  detectImageFormat,
  fetchUserUrl,
  type GuildContext,
  UserError,
} from "../../../framework/index.ts";
import { formatLines, serverTool, type Tool, type ToolResult } from "../tool.ts";
import { auditReason, id, text } from "./parameters.ts";

const maxBytes = 256 * 1024;

const emoji_id = id("The emoji, from list_emojis");
const name = z
  .string()
  .regex(/^\w{2,32}$/, "Expected 2 to 32 letters, digits or underscores")
  .describe("The emoji's name");

type EmojiData = Pick<APIEmoji, "id" | "name" | "animated"> & { readonly markup: string };

function toEmojiData({ id, name, animated = false }: APIEmoji): EmojiData {
  return { id, name, animated, markup: `<${animated ? "a" : ""}:${name}:${id}>` };
}

function formatEmoji({ id, name, markup }: EmojiData): string {
  return `${name} | ID: ${id} | ${markup}`;
}

function buildResult(verb: string, emoji: APIEmoji): ToolResult {
  return { text: `${verb} ${formatEmoji(toEmojiData(emoji))}`, data: { emoji: toEmojiData(emoji) } };
}

async function fetchImageDataUrl(ctx: GuildContext, url: string): Promise<string> {
  const { bytes } = (await fetchUserUrl(ctx, url, { maxBytes })).expectSuccess();
  const type = detectImageFormat(bytes, [...commonImageFormats, "avif"]);
  if (!type) throw new UserError("That is not a PNG, JPEG, GIF, WebP or AVIF file. Link to the picture itself.");
  return `data:image/${type};base64,${encodeBase64(bytes.buffer)}`;
}

export const emojiTools: Tool[] = [
  serverTool({
    name: "list_emojis",
    description: "List the server's own emojis",
    effect: "reads",
    input: {},
    async run({ discord, guildId }) {
      const emojis = (await discord.guilds.getEmojis(guildId)).map(toEmojiData);
      return { text: formatLines(emojis, formatEmoji, "No emojis."), data: { emojis } };
    },
  }),

  serverTool({
    name: "create_emoji",
    description: "Add an emoji from a picture on the web",
    effect: "adds",
    input: { name, image_url: text("The public address of a PNG, JPEG, GIF, WebP or AVIF of at most 256 KiB", 2000) },
    async run(ctx, { name, image_url }) {
      const image = await fetchImageDataUrl(ctx, image_url);
      return buildResult("Created", await ctx.discord.guilds.createEmoji(ctx.guildId, { name, image }, auditReason));
    },
  }),

  serverTool({
    name: "edit_emoji",
    description: "Rename an emoji",
    effect: "destroys",
    input: { emoji_id, name },
    run: async ({ discord, guildId }, { emoji_id, name }) =>
      buildResult("Renamed", await discord.guilds.editEmoji(guildId, emoji_id, { name }, auditReason)),
  }),

  serverTool({
    name: "delete_emoji",
    description: "Delete an emoji. This cannot be undone",
    effect: "destroys",
    input: { emoji_id },
    async run({ discord, guildId }, { emoji_id }) {
      await discord.guilds.deleteEmoji(guildId, emoji_id, auditReason);
      return { text: `Deleted the emoji ${emoji_id}`, data: { emoji_id } };
    },
  }),
];
