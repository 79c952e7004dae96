import { ChannelType } from "discord-api-types/v10";
import { chatChannelTypes, command, day, mention, option, timestamp, UserError } from "edgewise";
import { assertBotHasPermissions } from "edgewise/members";
import { isThread, threadTypes } from "edgewise/messages";
import { logReasonOption } from "../commands/options.ts";
import { recordCases } from "../record.ts";
import { buildAuditReason, toCaseAuthor } from "../tasks/actor.ts";
import { enterChannel } from "../tasks/channel-access.ts";
import { delayOption } from "./delay.ts";
import { formatDelay, setSlowmode } from "./slowmode.ts";

const slowableTypes = [...chatChannelTypes.filter((type) => type !== ChannelType.GuildAnnouncement), ...threadTypes];

export const slowmode = command({
  name: "slowmode",
  description: "Make members wait between messages in a channel, permanently or temporarily",
  help: "With a duration, the channel then goes back to its earlier setting.\n- `/slowmode delay:10s`\n- `/slowmode delay:1m duration:30m`\n- `/slowmode delay:off`",
  synonyms: ["slow", "ratelimit"],
  permissions: ["ManageChannels"],
  botPermissions: ["ManageChannels"],
  private: true,
  options: {
    delay: delayOption,
    channel: option.channel("The channel or thread to slow down (default: this one)", slowableTypes).optional(),
    duration: option.duration("How long to keep this setting, such as 30m or 2h", { max: 30 * day }).optional(),
    reason: logReasonOption,
  },
  async run(ctx, { delay, duration, reason, ...options }) {
    const { t } = ctx;
    const { channel, botPermissions } = await enterChannel(ctx, "slowmode", options.channel ?? ctx.channel);
    if (channel.type === ChannelType.GuildAnnouncement) {
      throw new UserError("Discord doesn't support slowmode in announcement channels.");
    }
    assertBotHasPermissions(botPermissions, [isThread(channel) ? "ManageThreads" : "ManageChannels"], channel);

    const actor = { moderator: ctx.user, reason };
    const createdAt = new Date();
    const expiresAt = duration === undefined ? undefined : new Date(createdAt.getTime() + duration);
    const auditReason = buildAuditReason(ctx, "slowmode", actor);
    const original = await setSlowmode(ctx, {
      channelId: channel.id,
      delay,
      expiresAt: expiresAt?.getTime(),
      auditReason,
    });
    const period = { createdAt, expiresAt };
    recordCases(ctx, [{ action: "slowmode", channelId: channel.id, amount: delay, ...period, ...toCaseAuthor(actor) }]);

    const values = { channel: mention.channel(channel.id), delay: formatDelay(t, delay) };
    const summary =
      delay === 0 ? t("Turned off slowmode in {channel}.", values) : t("Set slowmode in {channel} to {delay}.", values);
    if (!expiresAt) return summary;
    const ending = { when: timestamp(expiresAt), delay: formatDelay(t, original) };
    return `${summary} ${t("It goes back to its earlier setting ({delay}) {when}.", ending)}`;
  },
});
