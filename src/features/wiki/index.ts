import type { Feature } from "edgewise";
import { sitesCommand, wikiCommand } from "./commands.ts";
import { siteForm } from "./components.ts";
import * as schema from "./schema.ts";
import { sites } from "./store.ts";

/** Search Wikipedia and other MediaWiki sites from Discord. */
export const wiki: Feature = {
  id: "wiki",
  title: "Wiki",
  description: "Search Wikipedia and other MediaWiki sites from Discord",
  schema,
  setUpBy: sites,
  commands: [wikiCommand, sitesCommand],
  components: [siteForm],
};
