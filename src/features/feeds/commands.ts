import { command, group, option, pager, plainLine, postChannelTypes, savedOption, UserError } from "edgewise";
import { fetchCooldown, manageGuards } from "./components.ts";
import { pollNow } from "./jobs.ts";
import { addFeed, listFeeds, removeFeed, testFeed } from "./manage.ts";
import { releaseLabels } from "./sources.ts";
import { savedFeeds } from "./store.ts";
import { formatFeedLine } from "./views.ts";

const channel = option.channel("The channel to post in", postChannelTypes);
const role = option.role("The role to ping for each post").optional();
const unknownFeed = (): UserError => new UserError("I couldn't find that feed. Use `/feed list` to see them all.");
const feed = savedOption("The name of the feed", {
  list: savedFeeds.get,
  aliasOf: ({ target }) => target,
  unknown: unknownFeed,
});

export const feedPages = pager({
  name: "feeds.list",
  ...manageGuards,
  pageSize: 8,
  async load(ctx, { offset, limit }) {
    const all = await listFeeds(ctx);
    return {
      title: ctx.t("Feeds and watched releases"),
      lines: all.slice(offset, offset + limit).map(({ feed, health }) => formatFeedLine(ctx, feed, health)),
      total: all.length,
      empty: ctx.t("This server has no feeds yet. Add one with `/feed add` or `/feed watch`."),
    };
  },
});

const add = command({
  name: "add",
  description: "Post new items from an RSS, Atom or JSON feed",
  cooldown: fetchCooldown,
  options: { url: option.string("The URL of the feed, or of a page that links to it"), channel, role },
  run: (ctx, { url, channel, role }) =>
    addFeed(ctx, { kind: "feed", target: url, channelId: channel.id, roleId: role?.id }),
});

const watch = command({
  name: "watch",
  description: "Post new releases from GitHub, Steam, Apple, NVIDIA, AMD or Intel",
  cooldown: fetchCooldown,
  options: {
    source: option.choice("The source to watch", releaseLabels),
    channel,
    target: option
      .string("GitHub: owner/name. Steam: the store URL or app ID. Apple: a product, such as iOS", { max: 200 })
      .default(""),
    role,
  },
  run: (ctx, { source, target, channel, role }) =>
    addFeed(ctx, { kind: source, target, channelId: channel.id, roleId: role?.id }),
});

const list = command({
  name: "list",
  description: "List this server's feeds and watched releases, with their status",
  run: (ctx) => feedPages.open(ctx, {}),
});

const remove = command({
  name: "remove",
  description: "Remove a feed or stop watching releases",
  options: { feed },
  async run(ctx, { feed }) {
    await removeFeed(ctx, feed.id);
    return ctx.t("Removed **{feed}**. Its existing posts weren't deleted.", { feed: plainLine(feed.title) });
  },
});

const test = command({
  name: "test",
  description: "Preview a feed's newest item without posting it",
  cooldown: fetchCooldown,
  options: { feed },
  run: (ctx, { feed }) => testFeed(ctx, feed),
});

const check = command({
  name: "check",
  description: "Check for new items now and post them",
  cooldown: fetchCooldown,
  options: { feed },
  async run(ctx, { feed }) {
    const outcome = await pollNow(ctx, feed.id);
    if (!outcome) throw unknownFeed();
    if ("problem" in outcome) throw new UserError("{problem}", outcome);
    if (outcome.posted === 0) return ctx.t("There are no new items.");
    return ctx.t.plural(outcome.posted, "Posted {count} new item.", "Posted {count} new items.");
  },
});

export const feedCommand = group({
  name: "feed",
  description: "Post feed items and new releases in your channels",
  synonyms: ["rss"],
  ...manageGuards,
  private: true,
  commands: [add, watch, list, remove, test, check],
});
