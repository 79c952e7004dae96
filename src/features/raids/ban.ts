import {
  button,
  type ComponentContext,
  colors,
  confirmation,
  type Guards,
  type Message,
  minute,
  second,
  snowflake,
  UserError,
  withServerLocale,
} from "edgewise";
import { mentionWithName } from "edgewise/members";
import * as z from "zod";
import { buildSections, startMassban } from "../moderation/index.ts";
import { listWave, requireRaid, updateWaveMember, type WaveMember, waveMembers } from "./store.ts";
import { getRaidSource } from "./wave.ts";

/** Like `/massban`. For a larger wave, the button can be clicked again. */
const maxUsers = 5000;
/** The furthest back that Discord deletes messages. */
const maxDeleteSeconds = 7 * 24 * 60 * 60;

const guards: Guards = {
  permissions: ["BanMembers"],
  grantedWith: ["massban"],
  botPermissions: ["BanMembers"],
  setsUp: true,
};

const banRequest = z.object({ id: z.string(), userIds: z.array(snowflake), since: z.number() });
const banQuestion = { ...guards, state: banRequest, timeout: 5 * minute, run: banUsers };

const confirmBanNew = confirmation({
  name: "raids.ban-new",
  label: "Ban only the new accounts",
  cancelable: false,
  ...banQuestion,
});
const confirmBanAll = confirmation({ name: "raids.ban-all", label: "Ban them all", ...banQuestion });

/** Only the users in the preview are banned, and not anyone who joins while it is open. */
export const banWaveButton = button({
  name: "raids.ban",
  ...guards,
  private: true,
  state: z.object({ id: z.string() }),
  run(ctx, { id }): string | Message {
    const wave = listWave(ctx, requireRaid(ctx, id))
      .filter(({ status }) => status !== "banned")
      .slice(0, maxUsers);
    if (!wave[0]) return ctx.t("There's nobody left to ban in this wave.");
    const since = wave[0].at;
    const request = (members: readonly WaveMember[]): z.input<typeof banRequest> => {
      return { id, userIds: members.map((member) => member.id), since };
    };
    const { fresh = [], established = [] } = Object.groupBy(wave, ({ isNewAccount }) =>
      isNewAccount ? "fresh" : "established",
    );
    const question = confirmBanAll.ask(ctx, request(wave), buildPreview(ctx, fresh, established));
    if (fresh.length === 0 || established.length === 0) return question;
    const { components = [] } = confirmBanNew.ask(ctx, request(fresh), "");
    return { ...question, components: [...components, ...(question.components ?? [])] };
  },
});

export const banComponents = [banWaveButton, confirmBanNew, confirmBanAll];

function buildPreview({ t }: ComponentContext, fresh: WaveMember[], established: WaveMember[]): Message {
  const toItem = ({ id, name }: WaveMember): { shown: string; plain: string } => {
    return { shown: mentionWithName(id, name), plain: `${id} ${name}` };
  };
  const { fields, files } = buildSections(t, "wave.txt", [
    { title: t("New accounts"), items: fresh.map(toItem) },
    { title: t("Established accounts, who may be bystanders"), items: established.map(toItem) },
  ]);
  const title = t.plural(fresh.length + established.length, "Ban {count} user?", "Ban {count} users?");
  const description = t(
    "The bans are permanent, and I'll delete the messages they've sent since the raid began. Staff and protected members are skipped. You can reverse the bans with `/undo`.",
  );
  return { embeds: [{ title, description, fields, color: colors.caution }], files };
}

async function banUsers(ctx: ComponentContext, { id, userIds, since }: z.output<typeof banRequest>): Promise<string> {
  if (requireRaid(ctx, id).isStoodDown) {
    throw new UserError("Someone has stood down from this raid, so I haven't banned anyone.");
  }
  const server = withServerLocale(ctx);
  await startMassban(ctx, crypto.randomUUID(), {
    userIds,
    moderator: ctx.user,
    source: getRaidSource(server),
    reason: server.t("Joined during a raid"),
    // Discord counts back from each ban, and banning a large wave can take a while.
    deleteMessageSeconds: Math.min(maxDeleteSeconds, Math.ceil((Date.now() - since + 10 * minute) / second)),
  });
  for (const userId of userIds) {
    if (waveMembers.get(ctx, userId)?.status === "held") updateWaveMember(ctx, userId, { status: "banning" });
  }
  return ctx.t.plural(
    userIds.length,
    "I'm banning {count} user. The raid's alert shows the progress.",
    "I'm banning {count} users. The raid's alert shows the progress.",
  );
}
