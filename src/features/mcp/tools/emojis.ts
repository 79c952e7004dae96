import type { APIEmoji } from "discord-api-types/v10";
import { type GuildContext, UserError } from "edgewise";
import { fetchUserUrl } from "edgewise/http";
import { commonImageFormats, detectImageFormat } from "edgewise/images";
import { encodeBase64 } from "hono/utils/encode";
import * as z from "zod";
import { resultFormat } from "../results.ts";
import { serverTool, type Tool } from "../tool.ts";
import { auditReason, id, text } from "./parameters.ts";

const maxBytes = 256 * 1024;

const emoji_id = id("The ID of the emoji, from list_emojis");
const name = z
  .string()
  .regex(/^\w{2,32}$/, "Expected 2 to 32 letters, digits or underscores")
  .describe("The emoji's name");

const results = resultFormat(
  "emoji",
  ({ id, name, animated = false }: APIEmoji) => ({
    id,
    name,
    animated,
    markup: `<${animated ? "a" : ""}:${name}:${id}>`,
  }),
  ({ id, name, markup }) => [name, `ID: ${id}`, markup],
);

async function fetchImageDataUrl(ctx: GuildContext, url: string): Promise<string> {
  const { bytes } = (await fetchUserUrl(ctx, url, { maxBytes })).expectSuccess();
  const type = detectImageFormat(bytes, [...commonImageFormats, "avif"]);
  if (!type) throw new UserError("That isn't a PNG, JPEG, GIF, WebP or AVIF file. Use the image's direct URL.");
  return `data:image/${type};base64,${encodeBase64(bytes.buffer)}`;
}

export const emojiTools: Tool[] = [
  serverTool({
    name: "list_emojis",
    description: "List the server's custom emojis",
    effect: "reads",
    input: {},
    run: async ({ discord, guildId }) => results.list(await discord.guilds.getEmojis(guildId)),
  }),

  serverTool({
    name: "create_emoji",
    description: "Create a custom emoji from an image URL",
    effect: "adds",
    input: { name, image_url: text("The public URL of a PNG, JPEG, GIF, WebP or AVIF image, up to 256 KiB", 2000) },
    async run(ctx, { name, image_url }) {
      const image = await fetchImageDataUrl(ctx, image_url);
      return results.one(await ctx.discord.guilds.createEmoji(ctx.guildId, { name, image }, auditReason), "Created");
    },
  }),

  serverTool({
    name: "edit_emoji",
    description: "Rename an emoji",
    effect: "destroys",
    input: { emoji_id, name },
    run: async ({ discord, guildId }, { emoji_id, name }) =>
      results.one(await discord.guilds.editEmoji(guildId, emoji_id, { name }, auditReason), "Renamed"),
  }),

  serverTool({
    name: "delete_emoji",
    description: "Delete an emoji. This can't be undone",
    effect: "destroys",
    input: { emoji_id },
    async run({ discord, guildId }, { emoji_id }) {
      await discord.guilds.deleteEmoji(guildId, emoji_id, auditReason);
      return { text: `Deleted the emoji ${emoji_id}`, data: { emoji_id } };
    },
  }),
];
