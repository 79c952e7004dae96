import { type Feature, postingPermissions } from "edgewise";
import { feedCommand, feedPages } from "./commands.ts";
import { addComponents, buildAddButtons } from "./components.ts";
import { dashboard } from "./dashboard/index.ts";
import { pollJob } from "./jobs.ts";
import * as schema from "./schema.ts";
import { feedTable } from "./schema.ts";
import { featureId, feedSettings } from "./settings.ts";
import { feedStatus } from "./status.ts";
import { savedFeeds } from "./store.ts";
import { feedVariables } from "./variables.ts";

const { addedBy, target, seen } = feedTable;

/** Post new items from RSS feeds, plus new software, game and driver releases. */
export const feeds: Feature = {
  id: featureId,
  title: "Feeds",
  description: "Post new items from RSS feeds, plus new software, game and driver releases",
  schema,
  variables: feedVariables,
  setUpBy: savedFeeds,
  botPermissions: [...postingPermissions, "SendMessagesInThreads"],
  commands: [feedCommand],
  components: [feedPages, ...addComponents],
  settings: [{ ...feedSettings, actions: buildAddButtons }],
  jobs: [pollJob],
  status: feedStatus,
  dashboard,
  memberData: { records: { added: savedFeeds.authorRecord(addedBy, { omit: [target, seen] }) } },
};
