import {
  command,
  type Guards,
  type MemberContext,
  type Message,
  option,
  type Person,
  pager,
  plainLine,
  snowflake,
  userCommand,
} from "edgewise";
import * as z from "zod";
import { loadCaseNames } from "../format.ts";
import { listActiveTempbans, listCases } from "../search.ts";
import { formatHistoryLine, formatOutageNote, formatTempbanLine } from "../views.ts";

const banReadersOnly: Guards = { permissions: ["BanMembers"], grantedWith: ["banlist"] };
const caseReadersOnly: Guards = { permissions: ["ModerateMembers"], grantedWith: ["cases"] };

export const tempbanPages = pager({
  name: "banlist",
  ...banReadersOnly,
  async load(ctx, range) {
    const { cases, total, isPartial } = await listActiveTempbans(ctx, range);
    await loadCaseNames(ctx, cases);
    return {
      title: ctx.t("Tempbans"),
      lines: cases.map((entry) => formatTempbanLine(ctx, entry)),
      total,
      note: isPartial ? formatOutageNote(ctx) : undefined,
      empty: ctx.t("There are no active temporary bans. You can see permanent bans in Server Settings → Bans."),
    };
  },
});

export const historyPages = pager({
  name: "cases",
  ...caseReadersOnly,
  state: z.object({ userId: snowflake, name: z.string(), includeVoided: z.boolean().optional() }),
  async load(ctx, range, { userId, name, includeVoided }) {
    const { cases, total, isPartial } = await listCases(ctx, { userId, includeVoided }, range);
    await loadCaseNames(ctx, cases);
    return {
      title: ctx.t.plural(total, "{name}: {count} case", "{name}: {count} cases", { name: plainLine(name) }),
      lines: cases.map((entry) => formatHistoryLine(ctx, entry)),
      total,
      note: isPartial ? formatOutageNote(ctx) : undefined,
      empty: ctx.t("This user has no moderation history."),
    };
  },
});

function showHistory(ctx: MemberContext, user: Person, includeVoided?: boolean): Promise<Message> {
  return historyPages.open(ctx, { userId: user.id, name: user.username, includeVoided });
}

export const banlist = command({
  name: "banlist",
  description: "List active temporary bans in the order they expire",
  synonyms: ["tempbans", "moderations"],
  prefix: { aliases: ["bans"] },
  ...banReadersOnly,
  private: true,
  tool: { readOnly: true },
  run: (ctx) => tempbanPages.open(ctx, {}),
});

export const cases = command({
  name: "cases",
  description: "Show a user's moderation history",
  synonyms: ["warnings", "warns", "infractions", "modlogs"],
  ...caseReadersOnly,
  private: true,
  tool: { readOnly: true },
  options: {
    user: option.user("The user to look up"),
    voided: option.boolean("Also show voided cases").optional(),
  },
  run: (ctx, { user, voided }) => showHistory(ctx, user, voided),
});

export const history = userCommand({
  name: "Moderation history",
  description: "Show a user's moderation history",
  ...caseReadersOnly,
  private: true,
  run: showHistory,
});
