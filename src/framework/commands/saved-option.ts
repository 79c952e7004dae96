import { type GuildContext, isInServer } from "../context.ts";
import { UserError } from "../errors/user-error.ts";
import type { Option } from "./option.ts";
import { option } from "./options.ts";

/** An item that a server has saved, such as a feed. */
export interface SavedItem {
  readonly id: string;
  readonly title: string;
  /** Distinguishes items that have the same title. */
  readonly channelId?: string;
}

/** A server's list of saved items, for `savedOption` and `findSaved`. */
export interface SavedList<T extends SavedItem> {
  list(ctx: GuildContext): Promise<readonly T[]>;
  /** Another name that users may enter for the item, such as its URL. */
  aliasOf?(item: T): string;
  /** Returns the error to throw when nothing matches. */
  unknown(): UserError;
}

/** An option that picks a saved item. Users choose a suggestion, or enter its title or a unique part of it. */
export function savedOption<T extends SavedItem>(description: string, saved: SavedList<T>): Option<T> {
  return option
    .custom(description, async (text, ctx) => {
      const [found, other] = isInServer(ctx) ? await findSaved(ctx, saved, text) : [];
      if (!found) throw saved.unknown();
      if (other) throw new UserError("There's more than one match. Pick one from the suggestions.");
      return found;
    })
    .autocomplete(async (ctx, text) => {
      const found = await findSaved(ctx, saved, text);
      const isAmbiguous = new Set(found.map(({ title }) => title)).size < found.length;
      const channels = isAmbiguous ? await ctx.discord.guilds.getChannels(ctx.guildId) : [];
      return found.map(({ id, title, channelId }) => {
        const channel = channels.find((known) => known.id === channelId);
        return { name: channel ? `${title} (#${channel.name})` : title, value: id };
      });
    });
}

/** Searches a saved list by ID, title or alias. Returns the exact matches if there are any, otherwise partial ones. */
export async function findSaved<T extends SavedItem>(
  ctx: GuildContext,
  saved: SavedList<T>,
  text: string,
): Promise<T[]> {
  const all = await saved.list(ctx);
  const query = text.toLowerCase();
  const getNames = (item: T): string[] =>
    [item.title, saved.aliasOf?.(item) || item.title].map((name) => name.toLowerCase());
  const exact = all.filter((item) => item.id === query || getNames(item).includes(query));
  return exact.length > 0 ? exact : all.filter((item) => getNames(item).some((name) => name.includes(query)));
}
