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
import { listActiveTempbans, listCases } from "../search.ts";
import { formatHistoryLine, formatTempbanLine, loadCaseNames } from "../views.ts";

const banReadersOnly: Guards = { permissions: ["BanMembers"] };
const caseReadersOnly: Guards = { permissions: ["ModerateMembers"] };

export const tempbanPages = pager({
  name: "banlist",
  ...banReadersOnly,
  async load(ctx, range) {
    const { cases, total } = await listActiveTempbans(ctx, range);
    await loadCaseNames(ctx, cases);
    return {
      title: ctx.t("Tempbans"),
      lines: cases.map((entry) => formatTempbanLine(ctx, entry)),
      total,
      empty: ctx.t("There are no active temporary bans. You can see permanent bans in Server Settings → Bans."),
    };
  },
});

export const historyPages = pager({
  name: "cases",
  ...caseReadersOnly,
  state: z.object({ userId: snowflake, name: z.string() }),
  async load(ctx, range, { userId, name }) {
    const { cases, total } = await listCases(ctx, userId, range);
    await loadCaseNames(ctx, cases);
    return {
      title: ctx.t.plural(total, "{name}: {count} case", "{name}: {count} cases", { name: plainLine(name) }),
      lines: cases.map((entry) => formatHistoryLine(ctx, entry)),
      total,
      empty: ctx.t("This user has no moderation history."),
    };
  },
});

function showHistory(ctx: MemberContext, user: Person): Promise<Message> {
  return historyPages.open(ctx, { userId: user.id, name: user.username });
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
  options: { user: option.user("The user to look up") },
  run: (ctx, { user }) => showHistory(ctx, user),
});

export const history = userCommand({
  name: "Moderation history",
  description: "Show a user's moderation history",
  ...caseReadersOnly,
  private: true,
  run: showHistory,
});
