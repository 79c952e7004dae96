import { createAnthropic } from "@ai-sdk/anthropic";
import { createOpenAICompatible } from "@ai-sdk/openai-compatible";
import type { LanguageModel } from "ai";
import { countedFetch } from "edgewise/http";
import type { Provider } from "../config.ts";
import { ModelError } from "./error.ts";

/** A reply of 65,536 tokens, each in an event of its own, is about 20 MB. */
const maxStreamBytes = 32 * 1024 * 1024;

const specs = {
  openai: { path: "/chat/completions", header: "Authorization", scheme: "Bearer " },
  anthropic: { path: "/messages", header: "x-api-key", scheme: "" },
};

export function createModel(provider: Provider): LanguageModel {
  const shared = { baseURL: provider.url, fetch: (_url: unknown, init?: RequestInit) => send(provider, init) };
  // `send` adds the real key, under whichever header the provider wants.
  if (provider.spec === "anthropic") return createAnthropic({ ...shared, apiKey: "unset" })(provider.model);
  // Otherwise the SDK would fetch a linked image itself.
  const supportedUrls = (): Record<string, RegExp[]> => ({ "image/*": [/^https?:/] });
  return createOpenAICompatible({ ...shared, name: "compatible", includeUsage: true, supportedUrls })(provider.model);
}

async function send(provider: Provider, init: RequestInit = {}): Promise<Response> {
  const spec = specs[provider.spec];
  const url = new URL(provider.url);
  url.pathname = url.pathname.replace(/\/+$/, "").replace(new RegExp(`(${spec.path})?$`), spec.path);

  const { api_key, auth_header = spec.header, auth_scheme = spec.scheme } = provider;
  const headers = new Headers(init.headers);
  headers.delete("x-api-key");
  if (api_key) headers.set(auth_header, auth_scheme + api_key);
  for (const [name, value] of Object.entries(provider.headers)) headers.set(name, value);

  const body = JSON.stringify(buildBody(provider, JSON.parse(String(init.body))));
  // A redirect would carry the key to another host.
  const response = await countedFetch(url, { ...init, headers, body, redirect: "manual" });
  return response.body ? new Response(response.body.pipeThrough(limitBytes(maxStreamBytes)), response) : response;
}

function buildBody({ spec, model, extra_body }: Provider, body: { messages: { role: string }[] }): object {
  // With tools, DeepSeek wants reasoning on every turn of the assistant, also on those that had none.
  const needsReasoning = spec === "openai" && /deepseek/i.test(model) && "tools" in body;
  const messages = body.messages.map((message) =>
    needsReasoning && message.role === "assistant" ? { reasoning_content: "", ...message } : message,
  );
  return { ...body, messages, ...extra_body };
}

function limitBytes(maxBytes: number): TransformStream<Uint8Array, Uint8Array> {
  let size = 0;
  return new TransformStream({
    transform(chunk, stream) {
      size += chunk.byteLength;
      if (size > maxBytes) throw new ModelError("too-large");
      stream.enqueue(chunk);
    },
  });
}
