import {
  button,
  type Cooldown,
  changeRoles,
  day,
  field,
  form,
  type GuildContext,
  hour,
  localMap,
  localValue,
  type Member,
  type MemberContext,
  mention,
  plainLine,
  reportFailure,
  row,
  UserError,
  withServerLocale,
} from "edgewise";
import { spendCooldowns } from "edgewise/commands";
import {
  assertAutoAssignable,
  checkRoleHierarchy,
  fetchEligibleMember,
  fetchRoleHierarchy,
  type RoleChange,
  type RoleHierarchy,
  withRolesLock,
} from "edgewise/members";
import * as z from "zod";
import { parseAddress } from "./address.ts";
import { challenges, checkCode, codeLifetime, generateCode, hashAddress, saveChallenge } from "./codes.ts";
import { emailSettings, getVerifiedRole } from "./settings.ts";
import { sendMail } from "./smtp.ts";
import { claimAddress, findVerification } from "./store.ts";

/** The channel where the Verify button was last posted, so that warnings can link to it. */
export const buttonChannel = localValue<string>("email.channel");

/** Each member's previous verified role, by user ID, until it has been removed. Postgres has only the new one. */
export const replacedRoles = localMap<string>("email.replaced-roles");

function buildSendCooldowns(addressHash: string): Cooldown[] {
  return [
    { name: "email.member", per: "user", uses: 3, window: hour },
    { name: `email.address/${addressHash}`, per: "server", uses: 5, window: day },
    { name: "email.server", per: "server", uses: 300, window: hour },
  ];
}

export const startButton = button({ name: "email.start", private: true, run: (ctx) => addressForm.open(ctx, {}) });
export const codeButton = button({ name: "email.enter", private: true, run: (ctx) => codeForm.open(ctx, {}) });

export function buildButtonRow(ctx: GuildContext): ReturnType<typeof row> {
  const start = startButton.view(ctx, {}, { label: ctx.t("Verify"), style: "primary" });
  return row(start, codeButton.view(ctx, {}, { label: ctx.t("I have a code") }));
}

/** Does not reveal whether the address is already claimed, so that nobody can use it to find out who is a member. */
export const addressForm = form({
  name: "email.address",
  private: true,
  layout: { title: "Verify your email", fields: z.object({ address: field.text("Email address", { max: 254 }) }) },
  async run(ctx, { address }) {
    const { t, user } = ctx;
    const { mailbox, identity } = parseAddress(address, ctx.settings.get(emailSettings).domains);
    const [current] = await Promise.all([fetchRoleHierarchy(ctx), fetchEligibleMember(ctx, user.id)]);
    const hierarchy = await checkRoleHierarchy(ctx, (each) => assertRoleCanBeGiven(ctx, each), current);
    const addressHash = await hashAddress(ctx, identity);
    spendCooldowns(ctx, buildSendCooldowns(addressHash));

    const code = generateCode();
    const lifetime = { duration: codeLifetime };
    // Save the code first, because an email that appears to fail may still arrive.
    await withRolesLock(ctx, user.id, () => saveChallenge(ctx, user.id, addressHash, code));
    const text = t(
      "Your code is {code}\n\nUse it to verify the Discord account {account} in the server \"{server}\". It expires in {lifetime}.\nIf you didn't request this code, ignore this email and don't share the code with anyone.\n",
      { code, account: user.username, server: hierarchy.server.name, lifetime },
    );
    await sendMail(ctx, { to: mailbox, subject: t("Your Discord verification code"), text });
    return {
      content: t("I sent a code to {address}. It expires in {lifetime}. If you don't see it, check your spam folder.", {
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
    throw new UserError("I can't give you the verified role right now. Please pass this on to an admin: {problem}", {
      problem: reportFailure(ctx, error),
    });
  }
}

/** Deletes the code last, so that the member can use it again after any failure. */
async function redeemCode(ctx: MemberContext, code: string): Promise<string> {
  const userId = ctx.user.id;
  const roleId = getVerifiedRole(ctx);
  const addressHash = await checkCode(ctx, userId, code);
  const { t } = withServerLocale(ctx);
  const claim = async (_user: Member, hierarchy: RoleHierarchy): Promise<RoleChange> => {
    assertRoleCanBeGiven(ctx, hierarchy);
    const previous = await findVerification(ctx, userId);
    if (previous && previous.roleId !== roleId) replacedRoles.set(ctx, userId, previous.roleId);
    if (await claimAddress(ctx, { userId, addressHash, roleId })) return { add: [roleId] };
    throw new UserError(
      "That email address has already been verified by another account in this server. If that's a mistake, ask a moderator.",
    );
  };
  await changeRoles(ctx, userId, claim, { reason: t("Verified an email address"), by: "self" });
  const replaced = replacedRoles.get(ctx, userId);
  if (replaced && replaced !== roleId) {
    await changeRoles(ctx, userId, { remove: [replaced] }, { reason: t("Replaced by a new verification") });
  }
  replacedRoles.delete(ctx, userId);
  challenges.delete(ctx, userId);
  return ctx.t("You're verified and now have {role}.", { role: mention.role(roleId) });
}
