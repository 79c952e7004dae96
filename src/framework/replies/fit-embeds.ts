import type { APIEmbed, APIEmbedField } from "discord-api-types/v10";
import { clip } from "../../platform/text/clip.ts";

const maxEmbeds = 10;
const maxFields = 25;
const maxTotalLength = 6000;
/** Discord refuses an empty field name or value. */
const blank = "\u200b";

/** Returns a function that clips each text to its own limit, and to what is left of a shared total. */
export function createTextBudget(total: number): (text: string | undefined, max: number) => string | undefined {
  let left = total;
  return (text, max) => {
    const taken = clip(text ?? "", Math.min(max, left));
    if (taken.trim() === "") return undefined;
    left -= taken.length;
    return taken;
  };
}

/** Shortens embeds to Discord's limits. When the message's total is reached, later text is dropped. */
export function fitEmbeds(embeds: readonly APIEmbed[]): APIEmbed[] {
  const take = createTextBudget(maxTotalLength);

  const fitField = (field: APIEmbedField): APIEmbedField[] => {
    const name = take(field.name.trim() || blank, 256);
    const value = take(field.value.trim() || blank, 1024);
    return name && value ? [{ ...field, name, value }] : [];
  };

  const fitEmbed = (embed: APIEmbed): APIEmbed[] => {
    const title = take(embed.title, 256);
    const name = take(embed.author?.name, 256);
    const text = take(embed.footer?.text, 2048);
    const description = take(embed.description, 4096);
    const fields = embed.fields?.slice(0, maxFields).flatMap(fitField);
    if (!(title || name || text || description || fields?.length || embed.image || embed.thumbnail)) return [];
    const author = name ? { ...embed.author, name } : undefined;
    const footer = text ? { ...embed.footer, text } : undefined;
    return [{ ...embed, title, author, footer, description, fields }];
  };

  return embeds.slice(0, maxEmbeds).flatMap(fitEmbed);
}
