import {
  assertAutoAssignable,
  command,
  excerpt,
  fetchRoleHierarchy,
  isRestricted,
  type MemberContext,
  mention,
  minute,
  option,
  plainLine,
  reportFailure,
  UserError,
  withRolesLock,
  withServerLocale,
} from "../../framework/index.ts";
import { redeemCode } from "./plugin.ts";
import { minecraftSettings } from "./settings.ts";

export const verify = command({
  name: "verify",
  description: "Link your Minecraft account",
  private: true,
  // Codes are short, so guessing must be slow.
  cooldown: { name: "minecraft.verify", per: "user", uses: 5, window: 5 * minute },
  options: { code: option.string("The code that the Minecraft server gave you", { max: 64 }) },
  async run(ctx, { code }) {
    const { t } = ctx;
    const normalised = code.normalize("NFKC").replace(/\s/g, "").toUpperCase();
    const { success, username, error } = await redeemCode(ctx, normalised, ctx.user.id);
    if (!success) {
      if (!error) throw new UserError("That code did not work. Get a new one in Minecraft and try again.");
      throw new UserError("That code did not work: {error}", { error: excerpt(error, 500) });
    }
    const linked = username
      ? t("✅ You are now linked to **{player}**.", { player: plainLine(username) })
      : t("✅ Your Minecraft account is now linked.");
    return [linked, await giveVerifiedRole(ctx)].filter(Boolean).join("\n");
  },
});

/** Says what became of the role. The code is spent by now, so a failure here must not read as a failed link. */
async function giveVerifiedRole(ctx: MemberContext): Promise<string | undefined> {
  const { t, user, discord, guildId } = ctx;
  const { verifiedRole } = ctx.settings.get(minecraftSettings);
  if (!verifiedRole) return undefined;
  const role = mention.role(verifiedRole);
  try {
    return await withRolesLock(ctx, user.id, async () => {
      if (await isRestricted(ctx, { id: user.id, roles: user.member.roles })) {
        return t("You can't have {role} while you are restricted.", { role });
      }
      assertAutoAssignable(await fetchRoleHierarchy(ctx), verifiedRole);
      await discord.guilds.addRoleToMember(guildId, user.id, verifiedRole, {
        reason: withServerLocale(ctx).t("Minecraft account verified"),
      });
      return t("You now have {role}.", { role });
    });
  } catch (error) {
    return t("⚠️ I couldn't give you {role}, so ask staff for it. {advice}", {
      role,
      advice: reportFailure(ctx, error),
    });
  }
}
