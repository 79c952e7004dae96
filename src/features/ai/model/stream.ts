// Only this file and connect.ts load the AI SDK. Load this file with `import()`, to keep start-up fast.
import { APICallError, type ContentPart, jsonSchema, streamText, type ToolSet } from "ai";
import { second } from "edgewise";
import type { Provider } from "../config.ts";
import { createModel } from "./connect.ts";
import { parseDsml } from "./dsml.ts";
import { ModelError } from "./error.ts";
import { describeProviderError } from "./provider-error.ts";
import { removeReasoning } from "./reasoning.ts";
import { buildMessages, type ModelReply, type Transcript, toArguments } from "./transcript.ts";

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

/** Makes one call to one provider. Throws a `ModelError` unless the reply is complete. */
export async function streamReply(provider: Provider, transcript: Transcript, listener: Listener): Promise<ModelReply> {
  const watchdog = startWatchdog(provider.timeout_secs * second, listener.deadline);
  const received = { text: "", length: 0, tokens: 0 };
  try {
    const result = startStream(provider, transcript, watchdog.signal);
    for await (const part of result.stream) {
      watchdog.feed();
      if (part.type === "error") throw part.error;
      if (part.type === "abort") throw new ModelError("no-answer");
      if (part.type === "finish-step") received.tokens = part.usage.totalTokens ?? 0;
      if (part.type === "reasoning-delta" || part.type === "text-delta") received.length += part.text.length;
      if (part.type !== "text-delta") continue;
      received.text += part.text;
      if (received.text.length > maxTextLength) throw new ModelError("too-large");
      listener.onText?.(removeReasoning(received.text));
    }
    const reason = await result.finishReason;
    if (reason === "content-filter") throw new ModelError("bad-content", { isFiltered: true });
    if (reason === "error" || reason === "interrupted") throw new ModelError("no-answer");
    return parseReply(provider, await result.content, reason === "length");
  } catch (error) {
    throw toModelError(provider, error, received.length > 0);
  } finally {
    watchdog.stop();
    // A stream that breaks off is still billed but reports no usage, so the tokens are estimated.
    const length = (): number => JSON.stringify({ ...transcript, images: undefined }).length + received.length;
    listener.onTokens(received.tokens || (received.length > 0 ? length() / charactersPerToken : 0));
  }
}

function startStream(provider: Provider, transcript: Transcript, signal: AbortSignal): ReturnType<typeof streamText> {
  const definitions = provider.supports_tools ? (transcript.tools ?? []) : [];
  const tools: ToolSet = Object.fromEntries(
    definitions.map(({ name, description, schema }) => [name, { description, inputSchema: jsonSchema({ ...schema }) }]),
  );
  return streamText({
    model: createModel(provider),
    instructions: transcript.instructions,
    messages: buildMessages(provider, transcript),
    ...(definitions.length > 0 && { tools, toolChoice: transcript.mustAnswer ? "none" : "auto" }),
    maxOutputTokens: Math.min(provider.max_tokens, transcript.maxTokens ?? Infinity),
    maxRetries: 0,
    abortSignal: signal,
    // By default both go to the console, with the whole request. Errors also come in the stream.
    onError: () => {},
    onWarning: () => {},
  });
}

function parseReply(provider: Provider, content: readonly ContentPart<ToolSet>[], isTruncated: boolean): ModelReply {
  const text = content.map((part) => (part.type === "text" ? part.text : "")).join("");
  const { prose, calls: written } = parseDsml(removeReasoning(text));
  const made = content.filter((part) => part.type === "tool-call");
  const calls = [
    ...made.map(({ toolCallId, toolName, input }) => ({ id: toolCallId, name: toolName, input })),
    ...written.map((call) => ({ ...call, id: `dsml_${crypto.randomUUID()}` })),
  ];
  const native = content.flatMap((part): ModelReply["native"] => {
    const providerOptions = "providerMetadata" in part ? part.providerMetadata : undefined;
    if (part.type === "reasoning") return [{ type: "reasoning", text: part.text, providerOptions }];
    if (part.type === "text") return [{ type: "text", text: parseDsml(part.text).prose, providerOptions }];
    if (part.type !== "tool-call") return [];
    const { toolCallId, toolName, input } = part;
    return [{ type: "tool-call", toolCallId, toolName, input: toArguments(input), providerOptions }];
  });
  // If the reply hit the token limit, the arguments of its tool calls may be incomplete.
  return { provider, prose: prose.trim(), calls: isTruncated ? [] : calls, native, isTruncated };
}

function toModelError({ refusal_markers }: Provider, error: unknown, hasStreamed: boolean): ModelError {
  if (error instanceof ModelError) return error;
  const response = APICallError.isInstance(error) ? error : undefined;
  const body = response?.responseBody ?? (error instanceof Error ? error.message : JSON.stringify(error)) ?? "";
  const isFiltered = [...filterMarkers, ...refusal_markers].some((marker) => body.includes(marker));
  const status = (response?.statusCode ?? 0) >= 300 ? response?.statusCode : undefined;
  const details = describeProviderError(status, body, response?.responseHeaders?.["retry-after"]);
  return new ModelError(status === undefined ? "no-answer" : "bad-status", {
    ...details,
    status,
    isFiltered,
    isTransient: details.isTransient && !hasStreamed && !isFiltered,
  });
}

/** Aborts when nothing has arrived for a while, or at the deadline. A long answer that keeps streaming is fine. */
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
