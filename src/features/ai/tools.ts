import {
  actAs,
  buildTools,
  checkOnBehalf,
  findMissingPermissions,
  formatCommandTitle,
  isLater,
  type MemberContext,
  type Message,
  parseToolInput,
  readableText,
  reportFailure,
  runOnBehalf,
  type Tool,
  toMessage,
  UserError,
} from "../../framework/index.ts";
import { type Proposal, seekApproval } from "./approval.ts";
import type { Call, ToolOffer } from "./model/transcript.ts";
import type { Presenter } from "./presenter.ts";
import { maxSearches } from "./prompt.ts";
import { backendsOf, type SearchResult, search } from "./search.ts";
import type { Setup } from "./setup.ts";
import { sanitize } from "./text/sanitize.ts";

const maxCommands = 8;
const maxResultLength = 4000;
const maxQueryLength = 400;

const webSearch: ToolOffer = {
  name: "web_search",
  description: "Search the web, for what is recent or what you do not know",
  schema: {
    type: "object",
    properties: { query: { type: "string", description: "What to find" } },
    required: ["query"],
  },
};

/** Runs a model's calls for one answer, as the member who asked. Each returns what to tell the model. */
export class Toolbox {
  readonly offers: readonly ToolOffer[];
  readonly sources: SearchResult[] = [];
  /** Each command that was called for, and how it ended. */
  readonly actions: string[] = [];
  /** The member has said no, so nothing more is tried. */
  isClosed = false;
  readonly #ctx: MemberContext;
  readonly #presenter: Presenter;
  readonly #search: Setup["search"];
  readonly #tools: readonly Tool[];
  #hasReadOthers: boolean;
  #searches = 0;

  constructor(ctx: MemberContext, presenter: Presenter, setup: Setup, hasReadOthers: boolean) {
    this.#ctx = ctx;
    this.#presenter = presenter;
    this.#search = setup.search;
    this.#hasReadOthers = hasReadOthers;
    this.#tools = buildTools(ctx.bot);
    // Other guards, such as being in a voice channel, are left to refuse with their reason.
    const offered = this.#tools.filter(
      ({ route }) =>
        ctx.settings.isOn(route.feature) &&
        route.guards.every(({ permissions }) => findMissingPermissions(ctx.permissions, permissions).length === 0),
    );
    this.offers = [...(backendsOf(setup.search).length > 0 ? [webSearch] : []), ...offered].map(
      ({ name, description, schema }) => ({ name, description, schema }),
    );
  }

  /** In order, since one may depend on another. */
  async run(calls: readonly Call[]): Promise<string[]> {
    const results: string[] = [];
    for (const call of calls) {
      results.push(await (call.name === webSearch.name ? this.#searchWeb(call) : this.#runCommand(call)));
    }
    const hasQuoted = this.#tools.some(({ name, quotes }) => quotes && calls.some((call) => call.name === name));
    this.#hasReadOthers ||= hasQuoted || this.sources.length > 0;
    return results;
  }

  async #searchWeb({ input }: Call): Promise<string> {
    const query = typeof input === "object" && input !== null && "query" in input ? String(input.query).trim() : "";
    if (query === "") return "Failed: give a query.";
    if (!this.offers.some(({ name }) => name === webSearch.name)) return "Failed: searching is turned off.";
    if (++this.#searches > maxSearches) return "Failed: no searches are left. Answer with what you have.";
    const { results, failures } = await search(sanitize(query, maxQueryLength), this.#search);
    if (failures.length > 0) {
      this.#ctx.log.warn("Web search failed", { failures });
      this.#presenter.note(this.#ctx.t("I couldn't search the web."));
      return `Failed, which does not mean that nothing exists: ${failures.join("; ")}.`;
    }
    this.sources.push(...results);
    return results.length > 0 ? JSON.stringify(results) : "No results.";
  }

  async #runCommand({ name, input }: Call): Promise<string> {
    const tool = this.#tools.find((candidate) => candidate.name === name);
    if (!tool) return "Failed: there is no such tool.";
    if (this.isClosed || this.actions.length >= maxCommands)
      return "Failed: no more commands may run for this request.";
    const result = await this.#attempt(tool, input);
    this.actions.push(`${formatCommandTitle(tool.route)}: ${result.split(/[.:]/, 1)[0]}`);
    return sanitize(result, maxResultLength);
  }

  async #attempt(tool: Tool, given: unknown): Promise<string> {
    const { route } = tool;
    const { origin } = this.#presenter.outlet;
    let member: MemberContext;
    let proposal: Proposal;
    try {
      member = await actAs(this.#ctx, origin);
      const input = parseToolInput(tool, given);
      proposal = { route, input, args: await checkOnBehalf(member, route, input) };
    } catch (error) {
      return this.#refuse(tool, error);
    }
    // Someone else's words may have talked the model into it.
    const needsApproval = tool.confirm || (this.#hasReadOthers && !tool.readOnly);
    if (needsApproval && (await seekApproval(member, this.#presenter, proposal)) !== "approved") {
      this.isClosed = true;
      return "Not done: the member did not approve it.";
    }
    return this.#perform(tool, proposal, needsApproval ? undefined : member);
  }

  /** Without a `member` that is still fresh, their permissions are worked out again. */
  async #perform(tool: Tool, { route, input }: Proposal, member: MemberContext | undefined): Promise<string> {
    const { outlet } = this.#presenter;
    outlet.commit();
    let reply: Message;
    try {
      const result = await runOnBehalf(member ?? (await actAs(this.#ctx, outlet.origin)), route, input);
      if (isLater(result) || (typeof result !== "string" && "modal" in result)) {
        throw new UserError("Run `{title}` yourself for that.", { title: this.#ctx.t.command(route.name) });
      }
      reply = toMessage(result);
    } catch (error) {
      if (!route.command.private) return this.#refuse(tool, error);
      await this.#presenter.post({ content: reportFailure(this.#ctx, error), private: true });
      return "Failed. The member was told why, privately.";
    }
    await this.#presenter.post(reply);
    // What a model never reads, it cannot repeat in public.
    if (reply.private) return "Answered privately. You cannot see the result, so do not say what it was.";
    return `Done. The member sees:\n${readableText(reply)}`;
  }

  /** The member reads the reason in our words, whatever the model goes on to claim. */
  #refuse({ route }: Tool, error: unknown): string {
    const reason = reportFailure(this.#ctx, error);
    this.#presenter.note(this.#ctx.t("`{title}` failed: {reason}", { title: this.#ctx.t.command(route.name), reason }));
    return `Failed: ${reason}`;
  }
}
