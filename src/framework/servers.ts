import { isAllowedGuild } from "../platform/config.ts";
import type { AppContext } from "./context.ts";

/** A server's ID and name. */
export interface ServerName {
  readonly id: string;
  readonly name: string;
}

export interface ServerPage {
  readonly servers: readonly ServerName[];
  /** The ID to continue after, or `null` if this is the last page. */
  readonly next: string | null;
}

/** The largest page that Discord returns. */
const pageSize = 200;

/** Fetches a page of the servers that the bot is in and the operator allows, ordered by ID. */
export async function fetchServerPage({ discord, config }: AppContext, after?: string): Promise<ServerPage> {
  const page = await discord.users.getGuilds({ limit: pageSize, after });
  return {
    servers: page.filter(({ id }) => isAllowedGuild(config, id)).map(({ id, name }) => ({ id, name })),
    next: page[pageSize - 1]?.id ?? null,
  };
}

/** Fetches the servers that the bot is in and the operator allows, from at most `maxPages` pages of 200. */
export async function fetchServers(ctx: AppContext, maxPages: number): Promise<ServerName[]> {
  const pages = [await fetchServerPage(ctx)];
  for (let next = pages[0]?.next; next && pages.length < maxPages; next = pages.at(-1)?.next) {
    pages.push(await fetchServerPage(ctx, next));
  }
  return pages.flatMap(({ servers }) => servers);
}

/**
 * Fetches the IDs of all the bot's servers, allowed or not. Returns `undefined` if there are more than `maxPages`
 * pages.
 */
export async function fetchAllServerIds({ discord }: AppContext, maxPages: number): Promise<Set<string> | undefined> {
  const ids = new Set<string>();
  let after: string | undefined;
  for (let pages = 0; pages < maxPages; pages++) {
    const page = await discord.users.getGuilds({ limit: pageSize, after });
    for (const { id } of page) ids.add(id);
    after = page[pageSize - 1]?.id;
    if (after === undefined) return ids;
  }
  return undefined;
}
