import {
  day,
  type Feature,
  type GuildContext,
  type GuildEvent,
  hour,
  localMap,
  personalData,
} from "../../framework/index.ts";
import { countWaiting, lastProblem, maxWelcomeDelay, postWelcomes, waiting } from "./jobs.ts";
import { featureId, preview, welcomeSettings } from "./settings.ts";

const inScreening = localMap<true>("welcome.in-screening", { lifetime: 30 * day });
/** Leaving and joining again and again earns no more welcomes. */
const justWelcomed = localMap<true>("welcome.recent", { lifetime: hour });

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
    records: {
      awaitingScreening: personalData.inStorage(inScreening),
      awaitingWelcome: personalData.inStorage(waiting),
    },
  },
  events: {
    memberAdd(ctx, event) {
      const { channel, afterScreening } = ctx.settings.get(welcomeSettings);
      if (!channel || event.user.bot) return undefined;
      if (afterScreening && event.member.pending) return inScreening.set(ctx, event.user.id, true);
      return admit(ctx, event);
    },
    memberUpdate(ctx, event) {
      if (event.member.pending || !inScreening.get(ctx, event.user.id)) return undefined;
      inScreening.delete(ctx, event.user.id);
      return admit(ctx, event);
    },
    memberRemove(ctx, { user }) {
      inScreening.delete(ctx, user.id);
      if (waiting.get(ctx, user.id)) justWelcomed.delete(ctx, user.id);
      waiting.delete(ctx, user.id);
    },
  },
  status(ctx) {
    if (!ctx.settings.isOn(welcome)) return [];
    const [count, problem] = [countWaiting(ctx), lastProblem.get(ctx, "")];
    const value = problem
      ? ctx.t("{count} waiting. ⚠️ {problem}", { count, problem })
      : ctx.t("{count} waiting", { count });
    return [{ label: ctx.t("Welcomes"), value }];
  },
};

function admit(ctx: GuildContext, { user, member, at }: GuildEvent<"memberAdd">): Promise<void> | undefined {
  const lifetime = at + maxWelcomeDelay - Date.now();
  if (lifetime <= 0 || justWelcomed.get(ctx, user.id)) return undefined;
  justWelcomed.set(ctx, user.id, true);
  waiting.set(ctx, user.id, { id: user.id, name: member.nick ?? user.globalName ?? user.username }, lifetime);
  return postWelcomes.schedule(ctx, {});
}
