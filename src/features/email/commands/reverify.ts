import {
  type Channel,
  command,
  confirmation,
  day,
  type MemberContext,
  mention,
  option,
  snowflake,
  timestamp,
  UserError,
} from "edgewise";
import { assertGrantable, type RoleHierarchy, refreshRoleHierarchy } from "edgewise/members";
import { assertUsableChannel } from "edgewise/messages";
import * as z from "zod";
import { buttonChannel } from "../components.ts";
import { startDeadline } from "../jobs.ts";
import { getVerifiedRole } from "../settings.ts";
import { countAudience, setDeadline } from "../store.ts";
import { announcementChannelTypes, canPing, findAnnouncementChannel, maxDmAudience } from "../warnings.ts";

const staff = { permissions: ["ManageRoles"], private: true } as const;

export const reverifyCommand = command({
  name: "reverify",
  description: "Require verified members to verify their email address again to keep their role",
  ...staff,
  options: {
    user: option.user("Only ask this member to verify again").optional(),
    older_than: option.duration("Only ask members whose last verification is older than this, such as 180d").optional(),
    deadline: option
      .duration("How long members have to verify again (default: 7d)", { max: 90 * day })
      .default(7 * day),
    channel: option
      .channel("Where to post the announcement (default: the channel with the Verify button)", announcementChannelTypes)
      .optional(),
  },
  async run(ctx, { user, older_than: age = 0, deadline, channel: chosen }) {
    const hierarchy = await refreshRoleHierarchy(ctx);
    const roleId = getVerifiedRole(ctx);
    assertGrantable(hierarchy, roleId, ctx.user);
    const audience = { userId: user?.id, verifiedBy: Date.now() - age };
    const count = await countAudience(ctx, audience);
    if (count === 0) throw new UserError("No verified members match those options.");

    if (chosen) await assertUsableChannel(ctx, hierarchy, chosen.id, ["SendMessages"], ctx.user);
    const candidates = chosen ? [chosen.id] : [buttonChannel.get(ctx), ctx.channel.id];
    const channel = await findAnnouncementChannel(ctx, hierarchy, roleId, candidates);
    if (!channel && (chosen || count > maxDmAudience)) {
      throw new UserError(
        "I need a text channel that {role} can see and that I can post in. Choose one with the `channel` option.",
        { role: mention.role(roleId) },
      );
    }
    const isForEveryone = !user && age === 0;
    const question = ctx.t.plural(
      count,
      "Ask {count} member to verify again? If they don't verify within {deadline}, they'll lose the role.",
      "Ask {count} members to verify again? Anyone who doesn't verify within {deadline} will lose the role.",
      { deadline: { duration: deadline } },
    );
    const method = describeMethod(ctx, hierarchy, channel, { isSmall: count <= maxDmAudience, isForEveryone });
    const state = { ...audience, deadline, channelId: channel?.id, isForEveryone };
    return confirmReverify.ask(ctx, state, `${question} ${method}`);
  },
});

function describeMethod(
  ctx: MemberContext,
  hierarchy: RoleHierarchy,
  channel: Channel | undefined,
  { isSmall, isForEveryone }: { isSmall: boolean; isForEveryone: boolean },
): string {
  const { t } = ctx;
  if (!channel) return t("I'll send them a DM. Anyone I can't reach will keep the role.");
  const roleId = getVerifiedRole(ctx);
  const values = { channel: mention.channel(channel.id), role: mention.role(roleId) };
  const pingsRole = (isForEveryone || !isSmall) && canPing(hierarchy, channel, roleId);
  if (isSmall) {
    return pingsRole
      ? t("I'll send them a DM and ping {role} in {channel}.", values)
      : t("I'll send them a DM, and mention them in {channel} if needed.", values);
  }
  return pingsRole
    ? t("I'll ping {role} in {channel}.", values)
    : t(
        "I can't ping {role}, so I'll mention each member in {channel}. To send a single ping instead, first turn on \"Allow anyone to @mention this role\" in the role's settings.",
        values,
      );
}

export const confirmReverify = confirmation({
  name: "email.confirm-reverify",
  ...staff,
  label: "Send request",
  state: z.object({
    userId: snowflake.optional(),
    verifiedBy: z.number(),
    deadline: z.number(),
    channelId: snowflake.optional(),
    isForEveryone: z.boolean().optional(),
  }),
  async run(ctx, { deadline, channelId, isForEveryone, ...audience }) {
    const renewBy = Date.now() + deadline;
    const announcement = { renewBy, period: deadline, channelId, isForEveryone, askedBy: ctx.user.id };
    await startDeadline(ctx, announcement, (date) => setDeadline(ctx, audience, date));
    return ctx.t("I'm notifying them now. The deadline is {when}.", { when: timestamp(renewBy, "f") });
  },
});
