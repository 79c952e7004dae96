// Only this file and connect.ts load the AI SDK. Reach it with `import()`.
import { APICallError, type ContentPart, jsonSchema, streamText, type ToolSet } from "ai";
import { second } from "../../../framework/index.ts";
import type { Provider } from "../config.ts";
import { modelOf } from "./connect.ts";
import { parseDsml } from "./dsml.ts";
import { ModelFailure } from "./failure.ts";
import { describeProviderError } from "./provider-error.ts";
import { removeReasoning } from "./reasoning.ts";
import { asArguments, messagesFor, type Step, type Transcript } from "./transcript.ts";

const charactersPerToken = 4;
const maxTextLength = 100_000;
const filterMarkers = ["Content Exists Risk", "content_filter"];

export interface Listener {
  /** The time by which the reply must be complete. */
  readonly deadline: number;
  /** Gets all the text so far, with the markup of tool calls but without reasoning. */
  onText?(text: string): void;
  onTokens(count: number): void;
}

/** One call to one provider. Throws a `ModelFailure` unless the reply is whole. */
export async function streamStep(provider: Provider, transcript: Transcript, listener: Listener): Promise<Step> {
  const watchdog = startWatchdog(provider.timeout_secs * second, listener.deadline);
  const received = { text: "", length: 0, tokens: 0 };
  try {
    const result = startStream(provider, transcript, watchdog.signal);
    for await (const part of result.stream) {
      watchdog.feed();
      if (part.type === "error") throw part.error;
      if (part.type === "abort") throw new ModelFailure("no-answer");
      if (part.type === "finish-step") received.tokens = part.usage.totalTokens ?? 0;
      if (part.type === "reasoning-delta" || part.type === "text-delta") received.length += part.text.length;
      if (part.type !== "text-delta") continue;
      received.text += part.text;
      if (received.text.length > maxTextLength) throw new ModelFailure("too-large");
      listener.onText?.(removeReasoning(received.text));
    }
    const reason = await result.finishReason;
    if (reason === "content-filter") throw new ModelFailure("bad-content", { isFiltered: true });
    if (reason === "error" || reason === "interrupted") throw new ModelFailure("no-answer");
    return stepOf(provider, await result.content, reason === "length");
  } catch (error) {
    throw toFailure(provider, error, received.length > 0);
  } finally {
    watchdog.stop();
    // A stream that breaks off is billed, but never says for how much.
    const length = (): number => JSON.stringify({ ...transcript, images: undefined }).length + received.length;
    listener.onTokens(received.tokens || (received.length > 0 ? length() / charactersPerToken : 0));
  }
}

function startStream(provider: Provider, transcript: Transcript, signal: AbortSignal): ReturnType<typeof streamText> {
  const offers = provider.supports_tools ? (transcript.tools ?? []) : [];
  const tools: ToolSet = Object.fromEntries(
    offers.map(({ name, description, schema }) => [name, { description, inputSchema: jsonSchema({ ...schema }) }]),
  );
  return streamText({
    model: modelOf(provider),
    instructions: transcript.instructions,
    messages: messagesFor(provider, transcript),
    ...(offers.length > 0 && { tools, toolChoice: transcript.mustAnswer ? "none" : "auto" }),
    maxOutputTokens: Math.min(provider.max_tokens, transcript.maxTokens ?? Infinity),
    maxRetries: 0,
    abortSignal: signal,
    // By default both go to the console, with the whole request. Errors also come in the stream.
    onError: () => {},
    onWarning: () => {},
  });
}

function stepOf(provider: Provider, content: readonly ContentPart<ToolSet>[], isCut: boolean): Step {
  const text = content.map((part) => (part.type === "text" ? part.text : "")).join("");
  const { prose, calls: written } = parseDsml(removeReasoning(text));
  const made = content.filter((part) => part.type === "tool-call");
  const calls = [
    ...made.map(({ toolCallId, toolName, input }) => ({ id: toolCallId, name: toolName, input })),
    ...written.map((call) => ({ ...call, id: `dsml_${crypto.randomUUID()}` })),
  ];
  const native = content.flatMap((part): Step["native"] => {
    const providerOptions = "providerMetadata" in part ? part.providerMetadata : undefined;
    if (part.type === "reasoning") return [{ type: "reasoning", text: part.text, providerOptions }];
    if (part.type === "text") return [{ type: "text", text: parseDsml(part.text).prose, providerOptions }];
    if (part.type !== "tool-call") return [];
    const { toolCallId, toolName, input } = part;
    return [{ type: "tool-call", toolCallId, toolName, input: asArguments(input), providerOptions }];
  });
  // The arguments of a call that ran into the limit may be only half there.
  return { provider, prose: prose.trim(), calls: isCut ? [] : calls, native, isCut };
}

function toFailure({ refusal_markers }: Provider, error: unknown, hasStreamed: boolean): ModelFailure {
  if (error instanceof ModelFailure) return error;
  const response = APICallError.isInstance(error) ? error : undefined;
  const body = response?.responseBody ?? (error instanceof Error ? error.message : JSON.stringify(error)) ?? "";
  const isFiltered = [...filterMarkers, ...refusal_markers].some((marker) => body.includes(marker));
  const status = (response?.statusCode ?? 0) >= 300 ? response?.statusCode : undefined;
  const details = describeProviderError(status, body, response?.responseHeaders?.["retry-after"]);
  return new ModelFailure(status === undefined ? "no-answer" : "bad-status", {
    ...details,
    status,
    isFiltered,
    isTransient: details.isTransient && !hasStreamed && !isFiltered,
  });
}

/** Aborts after a silence, and not after a fixed time: a long answer that keeps coming is welcome. */
function startWatchdog(silence: number, deadline: number): { signal: AbortSignal; feed(): void; stop(): void } {
  const controller = new AbortController();
  const arm = (): ReturnType<typeof setTimeout> =>
    setTimeout(() => controller.abort(), Math.min(silence, deadline - Date.now()));
  let timer = arm();
  return {
    signal: controller.signal,
    feed() {
      clearTimeout(timer);
      if (Date.now() >= deadline) controller.abort();
      else timer = arm();
    },
    stop() {
      clearTimeout(timer);
      controller.abort();
    },
  };
}
