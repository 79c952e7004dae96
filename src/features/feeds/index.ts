import { type Feature, postingPermissions } from "../../framework/index.ts";
import { feedCommand, feedPages } from "./commands.ts";
import { addComponents, buildAddButtons } from "./components.ts";
import { pollJob } from "./jobs.ts";
import { featureId, feedSettings } from "./settings.ts";
import { memberData, cachedFeeds as saved } from "./store.ts";
import { feedVariables } from "./variables.ts";

export { listFeeds } from "./manage.ts";
export { releaseLabels } from "./sources.ts";

export const feeds: Feature = {
  id: featureId,
  title: "Feeds",
  description: "Post new items from RSS feeds, plus new software, game and driver releases",
  variables: feedVariables,
  setUpBy: saved,
  botPermissions: [...postingPermissions, "SendMessagesInThreads"],
  commands: [feedCommand],
  components: [feedPages, ...addComponents],
  settings: [{ ...feedSettings, actions: buildAddButtons }],
  jobs: [pollJob],
  memberData,
};
