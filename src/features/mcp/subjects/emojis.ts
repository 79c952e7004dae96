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
import { type Answer, linesOf, serverTool, type Tool } from "../tool.ts";
import { id, text, viaMcp } from "./parameters.ts";

const maxBytes = 256 * 1024;

const emoji_id = id("The emoji, from list_emojis");
const name = z
  .string()
  .regex(/^\w{2,32}$/, "Expected 2 to 32 letters, digits or underscores")
  .describe("The emoji's name");

type EmojiData = Pick<APIEmoji, "id" | "name" | "animated"> & { readonly markup: string };

function dataOf({ id, name, animated = false }: APIEmoji): EmojiData {
  return { id, name, animated, markup: `<${animated ? "a" : ""}:${name}:${id}>` };
}

function lineOf({ id, name, markup }: EmojiData): string {
  return `${name} | ID: ${id} | ${markup}`;
}

function answerOf(verb: string, emoji: APIEmoji): Answer {
  return { text: `${verb} ${lineOf(dataOf(emoji))}`, data: { emoji: dataOf(emoji) } };
}

async function imageAt(ctx: GuildContext, url: string): Promise<string> {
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
      const emojis = (await discord.guilds.getEmojis(guildId)).map(dataOf);
      return { text: linesOf(emojis, lineOf, "No emojis."), data: { emojis } };
    },
  }),

  serverTool({
    name: "create_emoji",
    description: "Add an emoji from a picture on the web",
    effect: "adds",
    input: { name, image_url: text("The public address of a PNG, JPEG, GIF, WebP or AVIF of at most 256 KiB", 2000) },
    async run(ctx, { name, image_url }) {
      const image = await imageAt(ctx, image_url);
      return answerOf("Created", await ctx.discord.guilds.createEmoji(ctx.guildId, { name, image }, viaMcp));
    },
  }),

  serverTool({
    name: "edit_emoji",
    description: "Rename an emoji",
    effect: "destroys",
    input: { emoji_id, name },
    run: async ({ discord, guildId }, { emoji_id, name }) =>
      answerOf("Renamed", await discord.guilds.editEmoji(guildId, emoji_id, { name }, viaMcp)),
  }),

  serverTool({
    name: "delete_emoji",
    description: "Delete an emoji. This cannot be undone",
    effect: "destroys",
    input: { emoji_id },
    async run({ discord, guildId }, { emoji_id }) {
      await discord.guilds.deleteEmoji(guildId, emoji_id, viaMcp);
      return { text: `Deleted the emoji ${emoji_id}`, data: { emoji_id } };
    },
  }),
];
