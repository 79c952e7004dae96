import { Hono } from "hono";
import * as z from "zod";
import { builtInProviders } from "../../../src/features/ai/vendors.ts";
import { serve } from "../listen.ts";
import type { Upstream } from "../upstreams.ts";
import { anthropic } from "./anthropic.ts";
import { openai } from "./openai.ts";
import { buildScriptedReply, PHRASES } from "./script.ts";
import { type SearchBehavior, searchRoutes } from "./search.ts";
import type { Prompt, ScriptedError, ScriptedReply, Vendor } from "./wire.ts";

export type { Prompt };

const VENDORS = ["deepseek", "gemini", "anthropic", "grok", "custom"] as const;
const getMockKey = (vendor: Vendor): string => `mock-key-for-${vendor}`;

export interface State extends SearchBehavior {
  /** The next replies, in order, for any vendor. Once they run out, the playground's script answers. */
  replies: ScriptedReply[];
  /** These vendors answer 503 without using up a reply. */
  down: Vendor[];
  /** Yes-or-no questions are answered "yes" if their instructions match this. */
  agreesWith?: RegExp;
  /** The prompts received, except for yes-or-no questions and those sent to a vendor that is down. */
  prompts: Prompt[];
  /** Why requests were refused as malformed. */
  violations: string[];
}

export interface AiMock extends Upstream {
  /** Tests set and read this. It is reset after each test. */
  readonly state: State;
  /** `<url>/<vendor>` is each vendor's base URL. */
  readonly url: string;
  /** A value for `AI_CONFIG` that keeps the bot on this mock. */
  config(changes?: { providers?: Record<string, object>; search?: object; [key: string]: unknown }): string;
}

const freshState = (): State => ({
  replies: [],
  down: [],
  prompts: [],
  violations: [],
  searxng: "results",
  duckduckgo: "results",
});

/** The four providers' streaming APIs and the search engines, following their documentation. */
export async function startAi(): Promise<AiMock> {
  let state = freshState();
  const app = new Hono().route(
    "/",
    searchRoutes(() => state),
  );
  for (const vendor of VENDORS) {
    const path = vendor === "anthropic" ? "messages" : "chat/completions";
    app.post(`/${vendor}/${path}`, (c) => respond(state, vendor, c.req.raw));
  }
  const { url, close } = await serve(app.fetch);

  const config: AiMock["config"] = ({ providers, search, ...rest } = {}) => {
    const redirected = Object.entries(builtInProviders).map(([name, { api_key_env }]) => [
      name,
      { url: `${url}/${api_key_env?.split("_")[0]?.toLowerCase()}`, ...providers?.[name] },
    ]);
    const engines = { duckduckgo_url: `${url}/duckduckgo`, ...search };
    return JSON.stringify({ providers: { ...providers, ...Object.fromEntries(redirected) }, search: engines, ...rest });
  };
  return {
    label: "AI and web search",
    panel: {
      description:
        `Replies come from a script instead of a model. Try: ${PHRASES}. To use a real model, add its API key to ` +
        ".dev.vars.",
      items: () =>
        state.prompts.slice(-3).map(({ model, turns }) => ({ title: model, text: turns.at(-1)?.text.slice(0, 80) })),
    },
    variables: {
      DEEPSEEK_API_KEY: getMockKey("deepseek"),
      GEMINI_API_KEY: getMockKey("gemini"),
      ANTHROPIC_API_KEY: getMockKey("anthropic"),
      GROK_API_KEY: getMockKey("grok"),
      SEARXNG_URL: `${url}/searxng`,
      AI_CONFIG: config(),
    },
    get state() {
      return state;
    },
    url,
    config,
    heal() {
      state = freshState();
    },
    close,
  };
}

async function respond(state: State, vendor: Vendor, request: Request): Promise<Response> {
  const wire = vendor === "anthropic" ? anthropic : openai;
  function fail(status: number, message = "Failed", { code, retryAfter }: Partial<ScriptedError> = {}): Response {
    const hasHeader = retryAfter !== undefined && vendor !== "gemini";
    const body = wire.error(vendor, { status, message, code, retryAfter });
    return Response.json(body, { status, headers: hasHeader ? { "retry-after": String(retryAfter) } : {} });
  }
  const { headers } = request;
  const key = headers.get("x-api-key") ?? headers.get("authorization")?.match(/^Bearer (.+)/)?.[1];
  if (key !== getMockKey(vendor)) return fail(401, `Incorrect API key provided: ${key}`);
  if (state.down.includes(vendor)) return fail(503);

  let prompt: Prompt;
  try {
    const body = z.looseObject({}).parse(await request.json());
    prompt = { vendor, body, headers, ...wire.read(vendor, body, headers) };
  } catch (error) {
    state.violations.push(`${vendor}: ${error}`);
    return fail(400, String(error));
  }
  const reply = replyTo(state, prompt);
  if (reply.error) return fail(reply.error.status, reply.error.message, reply.error);
  const events = ReadableStream.from(wire.stream(prompt, reply)).pipeThrough(new TextEncoderStream());
  return new Response(events, { headers: { "content-type": "text/event-stream" } });
}

function replyTo(state: State, prompt: Prompt): ScriptedReply {
  if (prompt.system.endsWith("yes or no.")) return { text: state.agreesWith?.test(prompt.system) ? "Yes." : "no" };
  state.prompts.push(prompt);
  return state.replies.shift() ?? buildScriptedReply(prompt);
}
