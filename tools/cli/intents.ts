import { ApplicationFlags } from "discord-api-types/v10";
import { PORTAL_SWITCHES, type PrivilegedIntent } from "../../src/platform/link/protocol.ts";
import { OperatorError } from "../operator-error.ts";
import { type DiscordApplication, PORTAL } from "./discord.ts";
import { done, fail, warn } from "./output.ts";

/** At this many users, Discord grants privileged intents only after a review. */
const REVIEW_THRESHOLD = 10_000;
const EARLY_WARNING_THRESHOLD = 8_000;

/** Discord sets `reviewed` itself. The API can set only `selfService`. */
const INTENTS: readonly { id: PrivilegedIntent; reviewed: number; selfService: number }[] = [
  {
    id: "members",
    reviewed: ApplicationFlags.GatewayGuildMembers,
    selfService: ApplicationFlags.GatewayGuildMembersLimited,
  },
  {
    id: "messageContent",
    reviewed: ApplicationFlags.GatewayMessageContent,
    selfService: ApplicationFlags.GatewayMessageContentLimited,
  },
];

type Intents = typeof INTENTS;

function findDisabled({ details }: DiscordApplication): Intents {
  return INTENTS.filter(({ reviewed, selfService }) => !(details.flags & (reviewed | selfService)));
}

function formatNames(intents: Intents, conjunction = "and"): string {
  return intents.map(({ id }) => PORTAL_SWITCHES[id]).join(` ${conjunction} `);
}

function howToEnable({ details }: DiscordApplication, users: number): string {
  const page = `${PORTAL}/${details.id}/bot`;
  if (users < REVIEW_THRESHOLD) return `Enable the missing intents at ${page}, then restart the companion.`;
  return (
    `Bots with 10,000 or more users must apply for privileged intents at ${page}. See "Privileged intents" in ` +
    "docs/operators/deployment.md."
  );
}

/** For `deploy`. Slash commands need no intent, so a refusal is only a warning. */
export async function enableIntents(application: DiscordApplication, { dryRun }: { dryRun?: boolean }): Promise<void> {
  const disabled = findDisabled(application);
  if (disabled.length === 0) return done("The privileged intents are already enabled");
  const users = await application.countUsers();
  if (users < REVIEW_THRESHOLD) {
    if (dryRun) return done(`Would enable ${formatNames(disabled)}`);
    const flags = disabled.reduce((all, { selfService }) => all | selfService, application.details.flags);
    await application.edit("enable the privileged intents", { flags }).catch((error: unknown) => {
      if (!(error instanceof OperatorError)) throw error;
      warn(error.message);
    });
  }
  const remaining = findDisabled(application);
  if (remaining.length === 0) done(`Enabled ${formatNames(disabled)}`);
  else warn(`The bot doesn't have ${formatNames(remaining, "or")}.`, howToEnable(application, users));
}

/** For `doctor`. A disabled intent is a warning, and becomes a failure once Discord has refused it to a companion. */
export async function checkIntents(application: DiscordApplication, refusedIds: readonly string[] = []): Promise<void> {
  const users = await application.countUsers();
  const disabled = findDisabled(application);
  const missing = INTENTS.filter((intent) => refusedIds.includes(intent.id) || disabled.includes(intent));
  const message = `Intents: the companion doesn't have ${formatNames(missing, "or")}.`;
  if (missing.length === 0) done("Intents: all enabled");
  else if (missing.some(({ id }) => refusedIds.includes(id))) fail({ message, fix: howToEnable(application, users) });
  else warn(message, howToEnable(application, users));

  const { id, flags } = application.details;
  const unreviewed = INTENTS.filter(({ reviewed, selfService }) => flags & selfService && !(flags & reviewed));
  if (users < EARLY_WARNING_THRESHOLD || unreviewed.length === 0) return;
  warn(
    `Intents: the bot's servers have about ${users.toLocaleString("en")} members in total. Once it reaches ` +
      `10,000 users, Discord will send you a notice, and will remove ${formatNames(unreviewed)} unless you apply ` +
      "within 90 days.",
    `Watch for the notice at ${PORTAL}/${id}/bot. For what to say in your application, see "Privileged intents" ` +
      "in docs/operators/deployment.md.",
  );
}
