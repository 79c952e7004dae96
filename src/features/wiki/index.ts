import type { Feature } from "../../framework/index.ts";
import { sitesCommand, wikiCommand } from "./commands.ts";
import { siteForm } from "./components.ts";
import { sites } from "./store.ts";

export const wiki: Feature = {
  id: "wiki",
  title: "Wiki",
  description: "Search Wikipedia and other MediaWiki sites from Discord",
  setUpBy: sites,
  commands: [wikiCommand, sitesCommand],
  components: [siteForm],
};
