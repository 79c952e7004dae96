import { type Feature, personalData } from "edgewise";
import { events } from "./events.ts";
import { postWelcomes } from "./jobs.ts";
import { featureId, preview, welcomeSettings } from "./settings.ts";
import { countWaiting, deferred, lastProblem, waiting } from "./store.ts";
import { migrateMemberState } from "./upgrade.ts";

/** Greet new members in a channel. */
export const welcome: Feature = {
  id: featureId,
  title: "Welcome",
  description: "Greet new members in a channel",
  isSetUp: ({ settings }) => settings.get(welcomeSettings).channel !== undefined,
  botPermissions: ["SendMessages"],
  settings: [welcomeSettings],
  components: [preview],
  jobs: [postWelcomes],
  memberData: {
    records: { awaitingScreening: personalData.inStorage(deferred), awaitingWelcome: personalData.inStorage(waiting) },
  },
  events,
  migrateMemberState,
  status(ctx) {
    if (!ctx.settings.isOn(welcome)) return [];
    const [count, problem] = [countWaiting(ctx), lastProblem.get(ctx)];
    const value = problem
      ? ctx.t("{count} pending. ⚠️ {problem}", { count, problem })
      : ctx.t("{count} pending", { count });
    return [{ label: ctx.t("Welcome messages"), value }];
  },
};
