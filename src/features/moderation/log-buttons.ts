import {
  button,
  type CommandResult,
  type ComponentContext,
  type Form,
  field,
  form,
  type GuildContext,
  type Message,
  row,
  snowflake,
  staleComponentError,
  UserError,
} from "edgewise";
import { assertCanUseCommand, runOnBehalf } from "edgewise/commands";
import { isLater, toMessage } from "edgewise/messages";
import * as z from "zod";
import { getCase } from "./cases/local.ts";
import { findCase } from "./cases/pull.ts";
import { formatCaseNumber } from "./format.ts";
import { findLock, locks } from "./locks/store.ts";
import { getRecordedStatus } from "./punishment.ts";
import type { Action, Case } from "./schema.ts";

// Each button runs a command for the member who clicked it, so the command's permissions and limits apply.

const caseReference = z.object({ id: z.string(), number: z.int() });

type NextAction = "unban" | "untimeout" | "timeout" | "ban";
type NextStepFields = z.ZodObject<Record<string, z.ZodType<string | undefined>>>;
type NextStepForm = Form<NextStepFields, typeof caseReference>;

const nextActions: Partial<Record<Action, NextAction>> = {
  ban: "unban",
  timeout: "untimeout",
  warn: "timeout",
  kick: "ban",
};

/** The buttons under a case: the obvious next step, a way to correct the reason, and the user's history. */
export function buildLogButtons(ctx: GuildContext, entry: Case): Message["components"] {
  const { t } = ctx;
  const { id, number, action, userId, channelId, voidedAt } = entry;
  const next = nextActions[action];
  const isRelevant = action === "ban" || action === "timeout" ? getRecordedStatus(ctx, entry) === "running" : !voidedAt;
  const buttons = [
    next && isRelevant && nextStepButton.view(ctx, { id, number }, { label: formatLabel(ctx, next) }),
    action === "lock" &&
      !voidedAt &&
      unlockButton.view(
        ctx,
        { id, channelId: channelId ?? undefined },
        { label: channelId ? t("Unlock channel") : t("Unlock server") },
      ),
    !voidedAt && editReasonButton.view(ctx, { id, number }, { label: t("Edit reason") }),
    userId && historyButton.view(ctx, { userId }, { label: t("History") }),
  ].filter((shown) => typeof shown === "object" && shown !== null);
  return buttons.length > 0 ? [row(...buttons)] : [];
}

const reasonField = field.paragraph("Reason", { max: 1000 });

/** The form also serves as a confirmation, so that a stray click punishes or unbans nobody. */
function declareNextStepForm(action: NextAction, title: string, durationHint?: string): NextStepForm {
  const fields: NextStepFields = z.object({
    ...(durationHint !== undefined && { duration: field.text("Duration", { hint: durationHint }) }),
    reason: reasonField.optional(),
  });
  return form({
    name: `case.${action}`,
    state: caseReference,
    private: true,
    layout: { title, fields },
    async run(ctx, values, reference) {
      const { userId } = await requireNextStep(ctx, reference);
      return runCommand(ctx, action, { ...values, user: userId });
    },
  });
}

const nextStepForms: Record<NextAction, NextStepForm> = {
  unban: declareNextStepForm("unban", "Unban user"),
  untimeout: declareNextStepForm("untimeout", "Remove timeout"),
  timeout: declareNextStepForm("timeout", "Time out", "For example, 10m or 1d"),
  ban: declareNextStepForm("ban", "Ban user", "For example, 3d or permanent"),
};

const nextStepButton = button({
  name: "case.next",
  state: caseReference,
  async run(ctx, reference) {
    const { action } = await requireNextStep(ctx, reference);
    return nextStepForms[action].open(ctx, reference);
  },
});

const editReasonForm = form({
  name: "case.reason-form",
  state: caseReference,
  private: true,
  layout: { title: "Edit reason", fields: z.object({ reason: reasonField }) },
  async run(ctx, { reason }, reference) {
    const { number } = await resolveReference(ctx, reference);
    if (number === 0) throw new UserError("This case can be edited once it has a number. Please try again later.");
    return runCommand(ctx, "case edit", { number, reason });
  },
});

const editReasonButton = button({
  name: "case.reason",
  state: caseReference,
  async run(ctx, reference) {
    assertCanUseCommand(ctx, "case edit");
    const { action, reason } = await resolveReference(ctx, reference);
    assertCanUseCommand(ctx, action);
    return editReasonForm.open(ctx, reference, { reason: reason ?? undefined });
  },
});

export const historyButton = button({
  name: "case.history",
  state: z.object({ userId: snowflake }),
  private: true,
  run: (ctx, { userId }) => runCommand(ctx, "cases", { user: userId }),
});

const unlockButton = button({
  name: "case.unlock",
  state: z.object({ id: z.string(), channelId: snowflake.optional() }),
  private: true,
  run(ctx, { id, channelId }) {
    const lock = channelId ? findLock(ctx, channelId) : locks.get(ctx, ctx.guildId);
    if (lock && lock.id !== id) throw new UserError("A different lock is in effect now. To lift it, run `/unlock`.");
    return startCommand(ctx, "unlock", channelId ? { channel: channelId } : { scope: "server" });
  },
});

export const logComponents = [
  nextStepButton,
  ...Object.values(nextStepForms),
  editReasonButton,
  editReasonForm,
  historyButton,
  unlockButton,
];

function formatLabel({ t }: GuildContext, action: NextAction): string {
  return { unban: t("Unban user"), untimeout: t("Remove timeout"), timeout: t("Time out"), ban: t("Ban user") }[action];
}

/** After a restore, the number may belong to a different case, so the ID has to match. */
async function resolveReference(ctx: GuildContext, { id, number }: z.output<typeof caseReference>): Promise<Case> {
  const entry = getCase(ctx, id) ?? (await findCase(ctx, number));
  if (entry?.id !== id) throw new UserError("That case no longer exists.");
  return entry;
}

/** A button on an old post must not lift a newer punishment. */
async function requireNextStep(
  ctx: ComponentContext,
  reference: z.output<typeof caseReference>,
): Promise<{ action: NextAction; userId: string }> {
  const entry = await resolveReference(ctx, reference);
  const action = nextActions[entry.action];
  if (!action || entry.userId === null) throw staleComponentError();
  assertCanUseCommand(ctx, action);
  if ((action === "unban" || action === "untimeout") && getRecordedStatus(ctx, entry) !== "running") {
    throw new UserError(
      "The punishment in case #{number} is no longer in effect. Click **History** to see what has happened since.",
      { number: formatCaseNumber(entry) },
    );
  }
  return { action, userId: entry.userId };
}

type OptionValues = Readonly<Record<string, string | number | undefined>>;

function startCommand(ctx: ComponentContext, name: string, values: OptionValues): Promise<CommandResult> {
  const route = ctx.bot.commands.get(name);
  if (!route) throw staleComponentError();
  const given = Object.entries(values).flatMap(([option, value]) =>
    value === undefined ? [] : [[option, value] as const],
  );
  return runOnBehalf(ctx, route, { values: new Map(given) });
}

/** For a command that replies with a message at once, as a form's handler must. */
async function runCommand(ctx: ComponentContext, name: string, values: OptionValues): Promise<Message> {
  const result = await startCommand(ctx, name, values);
  if (isLater(result) || (typeof result !== "string" && "modal" in result)) {
    throw new Error(`/${name} can't be run from a button, because it doesn't reply with a message`);
  }
  return toMessage(result);
}
