import {
  clip,
  colors,
  command,
  findSaved,
  type MemberContext,
  minute,
  option,
  plain,
  plainLine,
  savedOption,
  UserError,
} from "../../framework/index.ts";
import { findArticle } from "./mediawiki.ts";
import { savedSites } from "./sites.ts";
import { defaultOf, sitesOf } from "./store.ts";
import { suggestTitles } from "./suggestions.ts";

const maxSummaryLength = 700;

async function suggestions(ctx: MemberContext, typed: string, siteName: string): Promise<string[]> {
  const site = siteName ? (await findSaved(ctx, savedSites, siteName))[0] : defaultOf(await sitesOf(ctx));
  if (!site || typed === "") return [];
  return suggestTitles(ctx, site.api, typed);
}

export const wikiCommand = command({
  name: "wiki",
  description: "Look something up in this server's wikis",
  cooldown: { name: "wiki", per: "user", uses: 10, window: minute },
  tool: { readOnly: true, quotes: true },
  options: {
    query: option
      .string("An article's title, or words to search for", { max: 150 })
      .autocomplete((ctx, typed, others) => suggestions(ctx, typed, String(others.get("site") ?? "").trim())),
    site: savedOption("Which wiki, if not the usual one", savedSites).optional(),
  },
  async run(ctx, { query, site: chosen }) {
    const site = chosen ?? defaultOf(await sitesOf(ctx));
    if (!site) throw new UserError("This server has no wiki yet. An admin can add one with `/wikis add`.");
    const article = await findArticle(ctx, site.api, query);
    if (!article) {
      throw new UserError("{site} has nothing on {query}. Try other words.", {
        site: plainLine(site.title),
        query: plainLine(query),
      });
    }
    const embed = {
      author: { name: site.title },
      title: plainLine(article.title),
      url: article.link,
      description: plain(clip(article.summary.trim(), maxSummaryLength)),
      thumbnail: article.picture === undefined ? undefined : { url: article.picture },
      color: colors.neutral,
    };
    return { embeds: [embed] };
  },
});
