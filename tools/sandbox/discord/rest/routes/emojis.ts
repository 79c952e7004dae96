import type { APIEmoji } from "discord-api-types/v10";
import * as z from "zod";
import { invalid, refuse } from "../../world/errors.ts";
import type { Call } from "../call.ts";
import { type Route, route } from "../route.ts";

const MAX_BYTES = 256 * 1024;
const MAX_OF_A_KIND = 50;
const MARKS: Record<string, string> = { png: "PNG", jpeg: "\xff\xd8\xff", gif: "GIF8", webp: "WEBP", avif: "ftypavi" };

const named = z.object({ name: z.string().regex(/^\w{2,32}$/, "String value did not match validation regex.") });

/** Returns the type of a data URI's image. */
function checkImage(uri: string): string {
  const [, type = "", data = ""] = uri.match(/^data:image\/(\w+);base64,([A-Za-z0-9+/]+=*)$/) ?? [];
  const bytes = Buffer.from(data, "base64");
  const mark = MARKS[type];
  if (!mark || !bytes.toString("latin1", 0, 12).includes(mark)) invalid("image", "Invalid image data");
  return bytes.length > MAX_BYTES ? refuse("assetTooLarge") : type;
}

/** Changing an emoji that the bot created needs only the permission to create emojis. */
function changeable(call: Call): APIEmoji & { id: string } {
  const emoji = call.guild.emojis.get(call.id("emoji")) ?? refuse("unknownGuildEmoji");
  const isOwn = emoji.user?.id === call.guild.bot.id;
  if (!(isOwn && call.can("CreateGuildExpressions"))) call.need("ManageGuildExpressions");
  return emoji;
}

export const emojiRoutes: Route[] = [
  route("GET /guilds/:guild/emojis", ({ guild }) => [...guild.emojis.values()]),

  route("POST /guilds/:guild/emojis", (call) => {
    const { name, image } = call.body(named.extend({ image: z.string() }));
    const { emojis, bot } = call.guild;
    call.need("CreateGuildExpressions");
    const animated = checkImage(image) === "gif";
    if ([...emojis.values()].filter((one) => one.animated === animated).length >= MAX_OF_A_KIND)
      refuse("tooManyEmojis");
    const emoji = { id: call.world.createId(), name, animated, user: bot.user.toJSON(), roles: [], available: true };
    emojis.set(emoji.id, emoji);
    call.audit("EmojiCreate", emoji);
    return emoji;
  }),

  route("PATCH /guilds/:guild/emojis/:emoji", (call) => {
    const changes = call.body(named.partial());
    const emoji = Object.assign(changeable(call), changes);
    call.audit("EmojiUpdate", emoji);
    return emoji;
  }),

  route("DELETE /guilds/:guild/emojis/:emoji", (call) => {
    const emoji = changeable(call);
    call.guild.emojis.delete(emoji.id);
    call.audit("EmojiDelete", emoji);
  }),
];
