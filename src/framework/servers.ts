import { isAllowedGuild } from "../platform/config.ts";
import type { AppContext } from "./context.ts";

export interface ServerName {
  readonly id: string;
  readonly name: string;
}

export interface ServerPage {
  readonly servers: readonly ServerName[];
  /** While it is set, more may follow it. */
  readonly next: string | null;
}

/** Discord's largest. */
const pageSize = 200;

/** The servers that the bot is in and that the operator allows, in order of id. */
export async function fetchServerPage({ discord, config }: AppContext, after?: string): Promise<ServerPage> {
  const page = await discord.users.getGuilds({ limit: pageSize, after });
  return {
    servers: page.filter(({ id }) => isAllowedGuild(config, id)).map(({ id, name }) => ({ id, name })),
    next: page[pageSize - 1]?.id ?? null,
  };
}

/** All of them, as far as that many calls reach. */
export async function fetchServers(ctx: AppContext, maxPages: number): Promise<ServerName[]> {
  const pages = [await fetchServerPage(ctx)];
  for (let next = pages[0]?.next; next && pages.length < maxPages; next = pages.at(-1)?.next) {
    pages.push(await fetchServerPage(ctx, next));
  }
  return pages.flatMap(({ servers }) => servers);
}

/** Every server that the bot is in, allowed or not, or `undefined` if that takes more than `maxPages` calls. */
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
