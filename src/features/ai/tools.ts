import { type MemberContext, type Message, reportFailure, UserError } from "edgewise";
import {
  actAs,
  buildTools,
  checkOnBehalf,
  formatCommandTitle,
  parseToolInput,
  passesPermissionGuards,
  runOnBehalf,
  type Tool,
} from "edgewise/commands";
import { isLater, readableText, toMessage } from "edgewise/messages";
import { requestApproval } from "./approval.ts";
import type { ToolCall, ToolDefinition } from "./model/transcript.ts";
import type { Presenter } from "./presenter.ts";
import { maxSearches } from "./prompt.ts";
import { listBackends, type SearchResult, search } from "./search.ts";
import type { Setup } from "./setup.ts";
import { sanitize } from "./text/sanitize.ts";
import type { Proposal } from "./views.ts";

const maxCommands = 8;
const maxResultLength = 4000;
const maxQueryLength = 400;

const webSearch: ToolDefinition = {
  name: "web_search",
  description: "Search the web for recent information or anything you don't know",
  schema: {
    type: "object",
    properties: { query: { type: "string", description: "The search query" } },
    required: ["query"],
  },
};

/** Runs a model's calls for one answer, as the member who asked. Each returns what to tell the model. */
export class Toolbox {
  readonly definitions: readonly ToolDefinition[];
  readonly sources: SearchResult[] = [];
  /** Each command that the model called, and how it ended. */
  readonly actions: string[] = [];
  /** The member declined an approval, so no more commands are run. */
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
      ({ route }) => ctx.settings.isOn(route.feature) && passesPermissionGuards(ctx, route),
    );
    this.definitions = [...(listBackends(setup.search).length > 0 ? [webSearch] : []), ...offered].map(
      ({ name, description, schema }) => ({ name, description, schema }),
    );
  }

  /** Runs the calls in order, since one may depend on another. */
  async run(calls: readonly ToolCall[]): Promise<string[]> {
    const results: string[] = [];
    for (const call of calls) {
      results.push(await (call.name === webSearch.name ? this.#searchWeb(call) : this.#runCommand(call)));
    }
    const hasQuoted = this.#tools.some(({ name, quotes }) => quotes && calls.some((call) => call.name === name));
    this.#hasReadOthers ||= hasQuoted || this.sources.length > 0;
    return results;
  }

  async #searchWeb({ input }: ToolCall): Promise<string> {
    const query = typeof input === "object" && input !== null && "query" in input ? String(input.query).trim() : "";
    if (query === "") return "Failed: the query is missing.";
    if (!this.definitions.some(({ name }) => name === webSearch.name)) return "Failed: web search is turned off.";
    if (++this.#searches > maxSearches) return "Failed: no searches left. Answer with what you already know.";
    const { results, failures } = await search(sanitize(query, maxQueryLength), this.#search);
    if (failures.length > 0) {
      this.#ctx.log.warn("Web search failed", { failures });
      this.#presenter.addNote(this.#ctx.t("I couldn't search the web."));
      return `Failed. The search is unavailable, so don't conclude that there are no results: ${failures.join("; ")}.`;
    }
    this.sources.push(...results);
    return results.length > 0 ? JSON.stringify(results) : "No results.";
  }

  async #runCommand({ name, input }: ToolCall): Promise<string> {
    const tool = this.#tools.find((candidate) => candidate.name === name);
    if (!tool) return "Failed: there is no such tool.";
    if (this.isClosed || this.actions.length >= maxCommands)
      return "Failed: no more commands can be run for this request.";
    const result = await this.#checkAndRun(tool, input);
    this.actions.push(`${formatCommandTitle(tool.route)}: ${result.split(/[.:]/, 1)[0]}`);
    return sanitize(result, maxResultLength);
  }

  async #checkAndRun(tool: Tool, given: unknown): Promise<string> {
    const { route } = tool;
    const { origin } = this.#presenter.stream;
    let member: MemberContext;
    let proposal: Proposal;
    try {
      member = await actAs(this.#ctx, origin);
      const input = parseToolInput(tool, given);
      proposal = { route, input, args: await checkOnBehalf(member, route, input) };
    } catch (error) {
      return this.#refuse(tool, error);
    }
    // Text from someone else may have talked the model into this call.
    const needsApproval = tool.confirm || (this.#hasReadOthers && !tool.readOnly);
    if (needsApproval && (await requestApproval(member, this.#presenter, proposal)) !== "approved") {
      this.isClosed = true;
      return "Not done: the member didn't approve it.";
    }
    return this.#perform(tool, proposal, needsApproval ? undefined : member);
  }

  /** Omit `member` if it may be out of date, so that their permissions are fetched again. */
  async #perform(tool: Tool, { route, input }: Proposal, member: MemberContext | undefined): Promise<string> {
    const { stream } = this.#presenter;
    stream.commit();
    let reply: Message;
    try {
      const result = await runOnBehalf(member ?? (await actAs(this.#ctx, stream.origin)), route, input);
      if (isLater(result) || (typeof result !== "string" && "modal" in result)) {
        throw new UserError("To do that, run `{title}` yourself.", { title: this.#ctx.t.command(route.name) });
      }
      reply = toMessage(result);
    } catch (error) {
      if (!route.command.private) return this.#refuse(tool, error);
      await this.#presenter.post({ content: reportFailure(this.#ctx, error), private: true });
      return "Failed. The member was sent the reason privately.";
    }
    await this.#presenter.post(reply);
    // The model does not get a private result, so it cannot repeat it in public.
    if (reply.private) return "Answered privately. You can't see the result, so don't guess what it was.";
    return `Done. The member sees:\n${readableText(reply)}`;
  }

  /** Shows the member the real reason, whatever the model claims afterwards. */
  #refuse({ route }: Tool, error: unknown): string {
    const reason = reportFailure(this.#ctx, error);
    this.#presenter.addNote(
      this.#ctx.t("`{title}` failed: {reason}", { title: this.#ctx.t.command(route.name), reason }),
    );
    return `Failed: ${reason}`;
  }
}
