import * as z from "zod";
import {
  assertAutoAssignable,
  assertMayTakeRoles,
  button,
  type Cooldown,
  colors,
  command,
  day,
  fetchRoleHierarchy,
  field,
  form,
  hour,
  localMap,
  type MemberContext,
  mention,
  plainLine,
  postingPermissions,
  type RoleHierarchy,
  reportFailure,
  row,
  sendMessage,
  spendCooldowns,
  takeRole,
  UserError,
  withRolesLock,
  withServerLocale,
} from "../../framework/index.ts";
import { parseAddress } from "./address.ts";
import { challenges, checkCode, codeLifetime, generateCode, hashAddress, saveChallenge } from "./codes.ts";
import { emailSettings, getVerifiedRole } from "./settings.ts";
import { sendMail } from "./smtp.ts";
import { claimAddress, findVerification } from "./store.ts";

/** The channel where the Verify button was last posted, so that warnings can link to it. */
export const buttonChannel = localMap<string>("email.channel");

/**
 * Each member's previous verified role, by user ID. It is kept here until it is removed, since Postgres has the new
 * one.
 */
export const replacedRoles = localMap<string>("email.replaced-roles");

function buildSendCooldowns(addressHash: string): Cooldown[] {
  return [
    { name: "email.member", per: "user", uses: 3, window: hour },
    { name: `email.address/${addressHash}`, per: "server", uses: 5, window: day },
    { name: "email.server", per: "server", uses: 300, window: hour },
  ];
}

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
    const start = startButton.view(ctx, {}, { label: t("Verify"), style: "primary" });
    await sendMessage(ctx, ctx.channel.id, {
      embeds: [{ title: t("Verify your email"), description, color: colors.neutral }],
      components: [row(start, codeButton.view(ctx, {}, { label: t("I have a code") }))],
    });
    buttonChannel.set(ctx, "", ctx.channel.id);
    return ctx.t("Posted.");
  },
});

export const startButton = button({ name: "email.start", private: true, run: (ctx) => addressForm.open(ctx, {}) });
export const codeButton = button({ name: "email.enter", private: true, run: (ctx) => codeForm.open(ctx, {}) });

/** Does not reveal whether the address is already claimed, so that nobody can use it to find out who is a member. */
export const addressForm = form({
  name: "email.address",
  private: true,
  layout: { title: "Verify your email", fields: z.object({ address: field.text("Email address", { max: 254 }) }) },
  async run(ctx, { address }) {
    const { t, user } = ctx;
    const { mailbox, identity } = parseAddress(address, ctx.settings.get(emailSettings).domains);
    const [hierarchy] = await Promise.all([fetchRoleHierarchy(ctx), assertMayTakeRoles(ctx, user.id)]);
    assertRoleCanBeGiven(ctx, hierarchy);
    const addressHash = await hashAddress(ctx, identity);
    spendCooldowns(ctx, buildSendCooldowns(addressHash));

    const code = generateCode();
    const lifetime = { duration: codeLifetime };
    // Save the code first, because an email that appears to fail may still arrive.
    await withRolesLock(ctx, user.id, () => saveChallenge(ctx, user.id, addressHash, code));
    const text = t(
      'Your code is {code}\n\nIt verifies the Discord account {account} in the server "{server}", and works for {lifetime}.\nIf you did not ask for it, ignore this email and give the code to nobody.\n',
      { code, account: user.username, server: hierarchy.server.name, lifetime },
    );
    await sendMail(ctx, { to: mailbox, subject: t("Your Discord verification code"), text });
    return {
      content: t("I sent a code to {address}. It works for {lifetime}. Look in your spam folder too.", {
        address: plainLine(mailbox),
        lifetime,
      }),
      components: [row(codeButton.view(ctx, {}, { label: t("Enter the code"), style: "primary" }))],
    };
  },
});

export const codeForm = form({
  name: "email.code",
  private: true,
  layout: { title: "Enter the code", fields: z.object({ code: field.text("Code", { max: 30 }) }) },
  run: (ctx, { code }) => withRolesLock(ctx, ctx.user.id, () => redeemCode(ctx, code)),
});

function assertRoleCanBeGiven(ctx: MemberContext, hierarchy: RoleHierarchy): void {
  try {
    assertAutoAssignable(hierarchy, getVerifiedRole(ctx));
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new UserError("I can't give the verified role right now. Please pass this on to an admin: {problem}", {
      problem: reportFailure(ctx, error),
    });
  }
}

/** Deletes the code last, so that the member can use it again after any failure. */
async function redeemCode(ctx: MemberContext, code: string): Promise<string> {
  const userId = ctx.user.id;
  const roleId = getVerifiedRole(ctx);
  const addressHash = await checkCode(ctx, userId, code);
  const [hierarchy] = await Promise.all([fetchRoleHierarchy(ctx), assertMayTakeRoles(ctx, userId)]);
  assertRoleCanBeGiven(ctx, hierarchy);
  const earlier = await findVerification(ctx, userId);
  if (earlier && earlier.roleId !== roleId) replacedRoles.set(ctx, userId, earlier.roleId);
  if (!(await claimAddress(ctx, { userId, addressHash, roleId }))) {
    throw new UserError("Another account here has verified that address. Ask the staff if that is wrong.");
  }
  await ctx.discord.guilds.addRoleToMember(ctx.guildId, userId, roleId, {
    reason: withServerLocale(ctx).t("Verified an email address"),
  });
  const replaced = replacedRoles.get(ctx, userId);
  if (replaced && replaced !== roleId) {
    await takeRole(ctx, userId, replaced, withServerLocale(ctx).t("Replaced by a new verification"));
  }
  replacedRoles.delete(ctx, userId);
  challenges.delete(ctx, userId);
  return ctx.t("Verified. You now have {role}.", { role: mention.role(roleId) });
}
