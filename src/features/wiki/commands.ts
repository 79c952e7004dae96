import {
  clip,
  colors,
  command,
  group,
  type MemberContext,
  minute,
  option,
  plain,
  plainLine,
  savedOption,
  UserError,
} from "edgewise";
import { findSaved, type SavedList } from "edgewise/commands";
import { manageGuards, siteForm } from "./components.ts";
import { findArticle } from "./mediawiki.ts";
import type { Site } from "./schema.ts";
import { findDefaultSite, sites } from "./store.ts";
import { suggestTitles } from "./suggestions.ts";

const maxSummaryLength = 700;

const savedSites: SavedList<Site> = {
  list: sites.get,
  unknown: () => new UserError("I couldn't find that wiki. Pick one from the suggestions."),
};

async function suggestArticles(ctx: MemberContext, input: string, siteName: string): Promise<string[]> {
  const site = siteName ? (await findSaved(ctx, savedSites, siteName))[0] : findDefaultSite(await sites.get(ctx));
  if (!site || input === "") return [];
  return suggestTitles(ctx, site.api, input);
}

export const wikiCommand = command({
  name: "wiki",
  description: "Look something up in this server's wikis",
  synonyms: ["wikipedia"],
  cooldown: { name: "wiki", per: "user", uses: 10, window: minute },
  tool: { readOnly: true, quotes: true },
  options: {
    query: option
      .string("An article title or search term", { max: 150 })
      .autocomplete((ctx, input, others) => suggestArticles(ctx, input, String(others.get("site") ?? "").trim())),
    site: savedOption("The wiki to search. Leave empty to use the default wiki", savedSites).optional(),
  },
  async run(ctx, { query, site: chosen }) {
    const site = chosen ?? findDefaultSite(await sites.get(ctx));
    if (!site) throw new UserError("This server doesn't have any wikis yet. An admin can add one with `/wikis add`.");
    const article = await findArticle(ctx, site.api, query);
    if (!article) {
      throw new UserError("No results for {query} on {site}. Try a different search.", {
        site: plainLine(site.title),
        query: plainLine(query),
      });
    }
    const embed = {
      author: { name: site.title },
      title: plainLine(article.title),
      url: article.link,
      description: plain(clip(article.summary.trim(), maxSummaryLength)),
      thumbnail: article.image === undefined ? undefined : { url: article.image },
      color: colors.neutral,
    };
    return { embeds: [embed] };
  },
});

const add = command({
  name: "add",
  description: "Add a MediaWiki site, such as Wikipedia or a game's wiki",
  run: (ctx) => siteForm.open(ctx, {}),
});

const list = command({
  name: "list",
  description: "List this server's wikis",
  async run(ctx) {
    const all = await sites.get(ctx);
    const lines = all.map((site) => {
      const line = `**${plainLine(site.title)}** · ${plainLine(new URL(site.api).host)}`;
      return site === findDefaultSite(all) ? ctx.t("{site} (default)", { site: line }) : line;
    });
    const description = lines.join("\n") || ctx.t("This server has no wikis yet. Add one with `/wikis add`.");
    return { embeds: [{ title: ctx.t("Wikis"), description, color: colors.neutral }] };
  },
});

const remove = command({
  name: "remove",
  description: "Remove a wiki",
  options: { site: savedOption("The name of the wiki", savedSites) },
  async run(ctx, { site }) {
    await sites.remove(ctx, site.id);
    return ctx.t("Removed **{title}**.", { title: plainLine(site.title) });
  },
});

export const sitesCommand = group({
  name: "wikis",
  description: "Manage the wikis that /wiki searches",
  ...manageGuards,
  private: true,
  commands: [add, list, remove],
});
