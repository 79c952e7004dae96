import { type Feature, postingPermissions } from "../../framework/index.ts";
import { addButtons, addingComponents } from "./adding.ts";
import { feedCommand, feedPages } from "./commands.ts";
import { poller } from "./poll.ts";
import { featureId, feedSettings } from "./settings.ts";
import { memberData, feeds as saved } from "./store.ts";
import { feedVariables } from "./variables.ts";

export { listFeeds } from "./manage.ts";
export { releaseLabels } from "./sources.ts";

export const feeds: Feature = {
  id: featureId,
  title: "Feeds",
  description: "Posts what is new in RSS feeds, and new releases of software, games and drivers",
  variables: feedVariables,
  setUpBy: saved,
  botPermissions: [...postingPermissions, "SendMessagesInThreads"],
  commands: [feedCommand],
  components: [feedPages, ...addingComponents],
  settings: [{ ...feedSettings, actions: addButtons }],
  jobs: [poller],
  memberData,
};
