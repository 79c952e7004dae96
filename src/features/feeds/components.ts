import type { APIButtonComponent } from "discord-api-types/v10";
import {
  button,
  type Cooldown,
  field,
  form,
  type Guards,
  type MemberContext,
  minute,
  postChannelTypes,
} from "edgewise";
import * as z from "zod";
import { addFeed } from "./manage.ts";
import { releaseLabels } from "./sources.ts";

export const manageGuards: Guards = { permissions: ["ManageGuild"], setsUp: true };
/** Shared by every command and form that fetches a source. */
export const fetchCooldown: Cooldown = { name: "feeds.fetch", per: "server", uses: 30, window: minute };

const destination = {
  channelId: field.channel("Channel", { types: postChannelTypes }),
  roleId: field.role("Role to ping").optional(),
};
const shared = { ...manageGuards, cooldown: fetchCooldown, private: true };

const feedForm = form({
  name: "feeds.add",
  ...shared,
  layout: {
    title: "Add a feed",
    fields: z.object({
      target: field.text("URL", { hint: "The feed's URL, or a page that links to it", max: 2000 }),
      ...destination,
    }),
  },
  run: (ctx, values) => addFeed(ctx, { ...values, kind: "feed" }),
});

const watchForm = form({
  name: "feeds.watch",
  ...shared,
  layout: {
    title: "Watch releases",
    fields: z.object({
      kind: field.choice("Source", releaseLabels),
      target: field
        .text("Target", { hint: "GitHub: owner/name. Steam: the store URL. Apple: a product name" })
        .optional(),
      ...destination,
    }),
  },
  run: addFeed,
});

const openFeedForm = button({ name: "feeds.open-add", ...manageGuards, run: (ctx) => feedForm.open(ctx, {}) });
const openWatchForm = button({ name: "feeds.open-watch", ...manageGuards, run: (ctx) => watchForm.open(ctx, {}) });

export const addComponents = [feedForm, watchForm, openFeedForm, openWatchForm];

export function buildAddButtons(ctx: MemberContext): APIButtonComponent[] {
  return [
    openFeedForm.view(ctx, {}, { label: ctx.t("Add a feed") }),
    openWatchForm.view(ctx, {}, { label: ctx.t("Watch releases") }),
  ];
}
