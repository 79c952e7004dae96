import {
  command,
  group,
  mention,
  option,
  pager,
  plainLine,
  postChannelTypes,
  savedOption,
  UserError,
} from "../../framework/index.ts";
import { addAndConfirm, fetchCooldown, manageGuards } from "./components.ts";
import { pollNow } from "./jobs.ts";
import { listFeeds, removeFeed, testFeed } from "./manage.ts";
import { releaseLabels } from "./sources.ts";
import { getFeeds } from "./store.ts";
import { formatFeedLine } from "./views.ts";

const channel = option.channel("Where to post", postChannelTypes);
const role = option.role("Who to ping").optional();
const unknownFeed = (): UserError => new UserError("I have no such feed. `/feed list` shows them all.");
const feed = savedOption("Which feed or watch", {
  list: getFeeds,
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
      title: ctx.t("Feeds and release watches"),
      lines: all.slice(offset, offset + limit).map(({ feed, health }) => formatFeedLine(ctx, feed, health)),
      total: all.length,
      empty: ctx.t("There are none yet. Start with `/feed add` or `/feed watch`."),
    };
  },
});

const add = command({
  name: "add",
  description: "Post what is new in an RSS, Atom or JSON feed",
  private: true,
  cooldown: fetchCooldown,
  options: { url: option.string("The address of the feed, or of a page that links to it"), channel, role },
  run: (ctx, { url, channel, role }) =>
    addAndConfirm(ctx, { kind: "feed", target: url, channelId: channel.id, roleId: role?.id ?? null }),
});

const watch = command({
  name: "watch",
  description: "Post new releases from GitHub, Steam, Apple, NVIDIA, AMD or Intel",
  private: true,
  cooldown: fetchCooldown,
  options: {
    source: option.choice("What to watch", releaseLabels),
    channel,
    target: option
      .string("GitHub: owner/name. Steam: the store address or app id. Apple: a product, such as iOS", { max: 200 })
      .default(""),
    role,
  },
  run: (ctx, { source, target, channel, role }) =>
    addAndConfirm(ctx, { kind: source, target, channelId: channel.id, roleId: role?.id ?? null }),
});

const list = command({
  name: "list",
  description: "List the feeds and release watches, and how each is doing",
  private: true,
  run: (ctx) => feedPages.open(ctx, {}),
});

const remove = command({
  name: "remove",
  description: "Stop a feed or release watch",
  private: true,
  options: { feed },
  async run(ctx, { feed }) {
    await removeFeed(ctx, feed.id);
    return ctx.t("Removed **{feed}**. Its posts stay.", { feed: plainLine(feed.title) });
  },
});

const test = command({
  name: "test",
  description: "See a feed's newest item as it would be posted, without posting it",
  private: true,
  cooldown: fetchCooldown,
  options: { feed },
  async run(ctx, { feed }) {
    const { preview, warnings } = await testFeed(ctx, feed);
    const verdict = preview
      ? ctx.t("It works. A post in {channel} looks like this.", { channel: mention.channel(feed.channelId) })
      : ctx.t("It works, but lists nothing yet.");
    return { ...preview, content: [verdict, ...warnings].join("\n") };
  },
});

const check = command({
  name: "check",
  description: "Look for new items now, and post them",
  private: true,
  cooldown: fetchCooldown,
  options: { feed },
  async run(ctx, { feed }) {
    const outcome = await pollNow(ctx, feed.id);
    if (!outcome) throw unknownFeed();
    if ("problem" in outcome) throw new UserError("{problem}", outcome);
    if (outcome.posted === 0) return ctx.t("Nothing is new.");
    return ctx.t.plural(outcome.posted, "Posted {count} new item.", "Posted {count} new items.");
  },
});

export const feedCommand = group({
  name: "feed",
  description: "Post feeds and releases in channels",
  ...manageGuards,
  commands: [add, watch, list, remove, test, check],
});
