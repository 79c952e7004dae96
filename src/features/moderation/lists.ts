import * as z from "zod";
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
} from "../../framework/index.ts";
import { activeTempbans, casesOf } from "./store.ts";
import { historyLine, loadCaseNames, tempbanLine } from "./views.ts";

const mayReadBans: Guards = { permissions: ["BanMembers"] };
const mayReadCases: Guards = { permissions: ["ModerateMembers"] };

export const tempbanPages = pager({
  name: "banlist",
  ...mayReadBans,
  async load(ctx, range) {
    const { cases, total } = await activeTempbans(ctx, range);
    await loadCaseNames(ctx, cases);
    return {
      title: ctx.t("Tempbans"),
      lines: cases.map((entry) => tempbanLine(ctx, entry)),
      total,
      empty: ctx.t("Nobody is serving a tempban. Permanent bans are in Server Settings → Bans."),
    };
  },
});

export const historyPages = pager({
  name: "cases",
  ...mayReadCases,
  state: z.object({ userId: snowflake, name: z.string() }),
  async load(ctx, range, { userId, name }) {
    const { cases, total } = await casesOf(ctx, userId, range);
    await loadCaseNames(ctx, cases);
    return {
      title: ctx.t.plural(total, "{name}: {count} case", "{name}: {count} cases", { name: plainLine(name) }),
      lines: cases.map((entry) => historyLine(ctx, entry)),
      total,
      empty: ctx.t("Their record is clean."),
    };
  },
});

function showHistory(ctx: MemberContext, user: Person): Promise<Message> {
  return historyPages.open(ctx, { userId: user.id, name: user.username });
}

export const banlist = command({
  name: "banlist",
  description: "List the tempbans, soonest to end first",
  typed: { aliases: ["bans"] },
  ...mayReadBans,
  private: true,
  tool: { readOnly: true },
  run: (ctx) => tempbanPages.open(ctx, {}),
});

export const cases = command({
  name: "cases",
  description: "Show someone's moderation history",
  ...mayReadCases,
  private: true,
  tool: { readOnly: true },
  options: { user: option.user("Whose history") },
  run: (ctx, { user }) => showHistory(ctx, user),
});

export const history = userCommand({
  name: "Moderation history",
  description: "Show someone's moderation history",
  ...mayReadCases,
  private: true,
  run: showHistory,
});
