import { command, day, type GuildContext, option, type Person, plainLine, UserError } from "edgewise";
import { fetchRoleHierarchy, mentionWithName } from "edgewise/members";
import { ensureCasesLoaded } from "../cases/pull.ts";
import { logReasonOption } from "../commands/options.ts";
import { findTriggeringWarning } from "../policy/escalation.ts";
import type { Case } from "../schema.ts";
import { assertMayUndoActionsOf, sortByAccess } from "./access.ts";
import {
  findAutomaticSource,
  getAutomaticSource,
  listAutomaticSources,
  listReversibleCases,
  predictReversal,
} from "./select.ts";
import { confirmUndo, undoGuards } from "./task.ts";
import { undoPreviewView } from "./views.ts";

const maxPeriod = 30 * day;
const maxCases = 5000;

export const undo = command({
  name: "undo",
  description: "Reverse the recent bans, timeouts and locks of a moderator, rule or automod",
  help: "You'll see a preview first. It includes what the moderator did in Discord's own menus.\n- `/undo period:1h moderator:@ann`\n- `/undo period:30m source:Spam filter`",
  synonyms: ["revert", "rollback"],
  prefix: { refusesFirst: true },
  ...undoGuards,
  private: true,
  options: {
    period: option.duration("How far back to go, such as 30m or 2d (maximum: 30 days)", { max: maxPeriod }),
    moderator: option.user("The moderator or bot whose actions to undo").optional(),
    source: option
      .string("The rule or other automatic source whose actions to undo", { max: 200 })
      .autocomplete((ctx, text) =>
        listAutomaticSources(listReversibleCases(ctx, maxPeriod))
          .filter(({ name }) => name.toLowerCase().includes(text.toLowerCase()))
          .map(({ key, name }) => ({ name, value: key })),
      )
      .optional(),
    reason: logReasonOption,
  },
  validate({ moderator, source }) {
    if ((moderator === undefined) !== (source === undefined)) return;
    throw new UserError("Choose whose actions to undo: either a `moderator` or a `source`, such as a rule.");
  },
  async run(ctx, { period, moderator, source, reason }) {
    const [hierarchy] = await Promise.all([fetchRoleHierarchy(ctx), ensureCasesLoaded(ctx)]);
    if (moderator) assertMayUndoActionsOf(hierarchy, ctx.user, moderator);
    const { subject, includes } = moderator ? selectModerator(moderator) : selectSource(ctx, source ?? "");
    const cases = listReversibleCases(ctx, period).filter(includes);
    if (cases.length === 0) {
      const values = { subject, period: { duration: period } };
      return ctx.t("I have no bans, timeouts or locks by {subject} from the last {period}.", values);
    }
    if (cases.length > maxCases) {
      throw new UserError("I can undo up to {max} actions at a time. Start with a shorter period.", { max: maxCases });
    }

    const { allowed, denied } = await sortByAccess(ctx, cases);
    const caseIds = allowed.map(({ id }) => id);
    const undoneIds = new Set(caseIds);
    const {
      reversed = [],
      ended = [],
      changed = [],
    } = Object.groupBy(allowed, (entry) => predictReversal(ctx, entry, undoneIds));
    const preview = undoPreviewView(ctx, { subject, since: Date.now() - period, reversed, ended, changed, denied });
    return changed.length === allowed.length ? preview : confirmUndo.ask(ctx, { caseIds, subject, reason }, preview);
  },
});

interface Selection {
  /** Whose actions they are, in markdown. */
  readonly subject: string;
  includes(entry: Case): boolean;
}

function selectModerator({ id, username }: Person): Selection {
  return {
    subject: mentionWithName(id, username),
    includes: (entry) => entry.moderatorId === id && !getAutomaticSource(entry),
  };
}

function selectSource(ctx: GuildContext, text: string): Selection {
  const { key, name } = findAutomaticSource(listAutomaticSources(listReversibleCases(ctx, maxPeriod)), text);
  const isFromSource = (entry: Case | undefined): boolean =>
    entry !== undefined && getAutomaticSource(entry)?.key === key;
  return {
    subject: `**${plainLine(name)}**`,
    includes: (entry) => isFromSource(entry) || isFromSource(findTriggeringWarning(ctx, entry)),
  };
}
