import * as z from "zod";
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
  staleComponentError,
  UserError,
  update,
} from "../../../framework/index.ts";
import { donatorSettings } from "../settings.ts";
import { fetchList, type Survey, surveyStep } from "./survey.ts";
import { goAhead } from "./sync.ts";
import { previewView } from "./views.ts";

type Preview = Survey | { readonly problem: string };

const previews = localValue<Preview>("minecraft.donators.preview", { lifetime: hour });
const roleManagers: Guards = { permissions: ["ManageRoles"] };

const sync = command({
  name: "sync",
  description: "Preview which donator roles would change, and apply that now",
  private: true,
  cooldown: { name: "minecraft.donators", per: "server", uses: 10, window: minute },
  async run(ctx) {
    if (ctx.settings.get(donatorSettings).tiers.length === 0) {
      throw new UserError("No tier has a role yet. An admin can pair them in `/config`, under Minecraft.");
    }
    const { survey } = await surveyStep(ctx, await fetchList(ctx), undefined);
    previews.set(ctx, survey);
    if (!survey.isComplete) await previewDonators.schedule(ctx, {});
    return pageOf(ctx, survey);
  },
});

export const donators = group({
  name: "donators",
  description: "The roles of the Minecraft server's donators",
  ...roleManagers,
  commands: [sync],
});

/** Finishes the preview of a server that is too large for one step. */
export const previewDonators = job({
  name: "minecraft.preview-donators",
  payload: z.object({}),
  async run(ctx) {
    const earlier = previews.get(ctx);
    if (!earlier || "problem" in earlier || earlier.isComplete) return undefined;
    try {
      const list = await fetchList(ctx);
      const { survey } = await surveyStep(ctx, list, earlier.fingerprint === list.fingerprint ? earlier : undefined);
      previews.set(ctx, survey);
      return new Date();
    } catch (error) {
      previews.set(ctx, { problem: reportFailure(ctx, error) });
      return undefined;
    }
  },
});

export const refreshPreview = button({
  name: "donators.refresh",
  ...roleManagers,
  async run(ctx) {
    const preview = previews.get(ctx);
    if (!preview) throw staleComponentError();
    return update("problem" in preview ? preview.problem : await pageOf(ctx, preview));
  },
});

async function pageOf(ctx: GuildContext, survey: Survey): Promise<Message> {
  const { t } = ctx;
  const { findings } = survey;
  if (!survey.isComplete) {
    const content = t("I have looked at {members} members, and am going on. Refresh in a moment.", {
      members: findings.members,
    });
    return { content, components: [row(refreshPreview.view(ctx, {}, { label: t("Refresh") }))] };
  }
  if (findings.additions + findings.removals === 0)
    return { content: t("Everyone has the donator roles they should.") };
  const apply = goAhead.view(ctx, findings, { label: t("Apply"), style: survey.isDrastic ? "danger" : "primary" });
  return { ...(await previewView(ctx, survey)), components: [row(apply)] };
}
