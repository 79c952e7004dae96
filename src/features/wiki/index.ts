import type { Feature } from "../../framework/index.ts";
import { sitesCommand, wikiCommand } from "./commands.ts";
import { siteForm } from "./components.ts";
import { sites } from "./store.ts";

export const wiki: Feature = {
  id: "wiki",
  title: "Wiki",
  description: "Looks up articles in the MediaWiki sites that admins add",
  setUpBy: sites,
  commands: [wikiCommand, sitesCommand],
  components: [siteForm],
};
