import {
  colors,
  command,
  mention,
  postingPermissions,
  sendMessage,
  withServerLocale,
} from "../../../framework/index.ts";
import { buildButtonRow, buttonChannel } from "../components.ts";
import { emailSettings, getVerifiedRole } from "../settings.ts";

export const emailCommand = command({
  name: "email",
  description: "Post the button with which members verify their email address",
  permissions: ["ManageGuild"],
  botPermissions: postingPermissions,
  private: true,
  async run(ctx) {
    const { t } = withServerLocale(ctx);
    const description = t("Prove that you have an address at {domains} to get {role}. I don't keep the address.", {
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
