import { clip, field, form, type Guards, minute, plainLine } from "edgewise";
import * as z from "zod";
import { discoverSite } from "./mediawiki.ts";
import { sites } from "./store.ts";

const maxTitleLength = 50;

export const manageGuards: Guards = { permissions: ["ManageGuild"], setsUp: true };

export const siteForm = form({
  name: "wiki.add",
  ...manageGuards,
  cooldown: { name: "wiki.add", per: "server", uses: 30, window: minute },
  private: true,
  layout: {
    title: "Add a wiki",
    fields: z.object({
      address: field.text("URL", {
        hint: "The URL of any page on a MediaWiki site",
        placeholder: "en.wikipedia.org",
        max: 500,
      }),
      name: field.text("Name", { hint: "Leave empty to use the wiki's own name", max: maxTitleLength }).optional(),
      preferred: field
        .toggle("Make it the default", { hint: "The default wiki is searched unless a member picks another" })
        .default(false),
    }),
  },
  async run(ctx, { address, name, preferred }) {
    const found = await discoverSite(ctx, address);
    const title = clip(name ?? (found.name.trim() || new URL(found.api).hostname), maxTitleLength);
    await sites.save(ctx, { id: crypto.randomUUID(), title, api: found.api, preferred });
    return ctx.t("Added **{title}**. Members can now search it with `/wiki`.", { title: plainLine(title) });
  },
});
