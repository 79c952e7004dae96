import { colors, command, mention, postingPermissions, sendMessage, withServerLocale } from "edgewise";
import { buildButtonRow, buttonChannel } from "../components.ts";
import { emailSettings, getVerifiedRole } from "../settings.ts";

export const emailCommand = command({
  name: "email",
  description: "Post a button that members can click to verify their email address",
  permissions: ["ManageGuild"],
  botPermissions: postingPermissions,
  private: true,
  async run(ctx) {
    const { t } = withServerLocale(ctx);
    const description = t("Verify an email address from {domains} to get {role}. Your address isn't stored.", {
      domains: ctx.settings.get(emailSettings).domains.join(", "),
      role: mention.role(getVerifiedRole(ctx)),
    });
    await sendMessage(ctx, ctx.channel.id, {
      embeds: [{ title: t("Verify your email"), description, color: colors.neutral }],
      components: [buildButtonRow(withServerLocale(ctx))],
    });
    buttonChannel.set(ctx, ctx.channel.id);
    return ctx.t("Posted.");
  },
});
