import {
  changeRoles,
  command,
  type MemberContext,
  mention,
  minute,
  option,
  plainLine,
  reportFailure,
  UserError,
  withServerLocale,
} from "edgewise";
import { assertAutoAssignable } from "edgewise/members";
import { excerpt } from "edgewise/text";
import { redeemCode } from "./plugin.ts";
import { minecraftSettings } from "./settings.ts";

export const verify = command({
  name: "verify",
  description: "Link your Minecraft account",
  private: true,
  // Codes are short, so guessing must be slow.
  cooldown: { name: "minecraft.verify", per: "user", uses: 5, window: 5 * minute },
  options: { code: option.string("The code you got from the Minecraft server", { max: 64 }) },
  async run(ctx, { code }) {
    const { t } = ctx;
    const normalized = code.normalize("NFKC").replace(/\s/g, "").toUpperCase();
    const { success, username, error } = await redeemCode(ctx, normalized, ctx.user.id);
    if (!success) {
      if (!error) throw new UserError("That code didn't work. Get a new one in Minecraft and try again.");
      throw new UserError("That code didn't work: {error}", { error: excerpt(error, 500) });
    }
    const linked = username
      ? t("✅ Your account is now linked to **{player}**.", { player: plainLine(username) })
      : t("✅ Your Minecraft account is now linked.");
    return [linked, await giveVerifiedRole(ctx)].filter(Boolean).join("\n");
  },
});

/** Returns a line about the role. The code is already used up, so a failure here must not look like a failed link. */
async function giveVerifiedRole(ctx: MemberContext): Promise<string | undefined> {
  const { t, user } = ctx;
  const { verifiedRole } = ctx.settings.get(minecraftSettings);
  if (!verifiedRole) return undefined;
  const role = mention.role(verifiedRole);
  try {
    const { status } = await changeRoles(
      ctx,
      user.id,
      (_user, hierarchy) => {
        // A deleted role would otherwise be skipped silently.
        assertAutoAssignable(hierarchy, verifiedRole);
        return { add: [verifiedRole] };
      },
      { reason: withServerLocale(ctx).t("Minecraft account verified") },
    );
    if (status === "gone") throw new UserError("That only works for members of this server.");
    if (status === "pending") throw new UserError("You need to accept this server's rules first.");
    return status === "done"
      ? t("You now have {role}.", { role })
      : t("You can't get {role} while your roles are restricted.", { role });
  } catch (error) {
    const advice = reportFailure(ctx, error);
    return t("⚠️ I couldn't give you {role}. Please ask a moderator for it. {advice}", { role, advice });
  }
}
