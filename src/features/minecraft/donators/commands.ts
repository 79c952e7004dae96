import {
  button,
  command,
  type Guards,
  type GuildContext,
  group,
  hour,
  job,
  localValue,
  type Message,
  minute,
  reportFailure,
  row,
  UserError,
  update,
} from "edgewise";
import { memberScan } from "edgewise/members";
import { donatorSettings } from "../settings.ts";
import type { Findings } from "./plan.ts";
import { advanceSurvey, fetchDonatorList } from "./survey.ts";
import { applyButton } from "./sync.ts";
import { previewView } from "./views.ts";

const scan = memberScan<Findings>("minecraft.donators.preview-scan", { lifetime: hour });
/** Why the preview job stopped, for the next click on Refresh. */
const lastProblem = localValue<string>("minecraft.donators.preview-problem", { lifetime: hour });
const roleManagers: Guards = { permissions: ["ManageRoles"] };

const sync = command({
  name: "sync",
  description: "Preview and apply changes to donator roles",
  private: true,
  cooldown: { name: "minecraft.donators", per: "server", uses: 10, window: minute },
  async run(ctx) {
    if (ctx.settings.get(donatorSettings).tiers.length === 0) {
      throw new UserError("No donator tiers have a role yet. An admin can set them up in `/config` under Minecraft.");
    }
    return startPreview(ctx);
  },
});

export const donators = group({
  name: "donators",
  description: "Manage donator roles for the Minecraft server",
  ...roleManagers,
  commands: [sync],
});

/** Finishes the preview of a server that is too large for one invocation. */
export const previewDonators = job({
  name: "minecraft.preview-donators",
  async run(ctx) {
    try {
      return (await advanceSurvey(ctx, scan, await fetchDonatorList(ctx))).resumeAt;
    } catch (error) {
      lastProblem.set(ctx, reportFailure(ctx, error));
      return undefined;
    }
  },
});

export const refreshPreview = button({
  name: "donators.refresh",
  ...roleManagers,
  async run(ctx) {
    const problem = lastProblem.get(ctx);
    if (problem) return update(problem);
    const saved = scan.get(ctx);
    return update(await (saved ? buildPreview(ctx, saved.result, saved.isComplete) : startPreview(ctx)));
  },
});

async function startPreview(ctx: GuildContext): Promise<Message> {
  const list = await fetchDonatorList(ctx);
  scan.reset(ctx);
  lastProblem.delete(ctx);
  const { result, resumeAt } = await advanceSurvey(ctx, scan, list);
  if (resumeAt) await previewDonators.schedule(ctx, {});
  return buildPreview(ctx, result, !resumeAt);
}

async function buildPreview(ctx: GuildContext, survey: Findings, isComplete: boolean): Promise<Message> {
  const { t } = ctx;
  if (!isComplete) {
    const content = t("I've checked {members} members so far. Click Refresh in a moment.", { members: survey.members });
    return { content, components: [row(refreshPreview.view(ctx, {}, { label: t("Refresh") }))] };
  }
  if (survey.additions + survey.removals === 0) return { content: t("All donator roles are up to date.") };
  const style = survey.needsApproval ? "danger" : "primary";
  const apply = applyButton.view(ctx, survey, { label: t("Apply"), style });
  return { ...(await previewView(ctx, survey)), components: [row(apply)] };
}
