import * as z from "zod";
import {
  assertValid,
  isCallBy,
  link,
  newCallId,
  parameters,
  serializeArguments,
  signatureFor,
  splitIntoChunks,
  streamText,
  thoughtFor,
  toolName,
  USAGE,
  type Vendor,
  type WireFormat,
} from "./wire.ts";

const dataUrl = /^data:(image\/(?:png|jpeg|gif|webp));base64,[\w+/]+=*$/;
const part = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal("text"), text: z.string() }),
  z.strictObject({
    type: z.literal("image_url"),
    image_url: z.strictObject({ url: z.string().regex(dataUrl).or(link) }),
  }),
]);
const call = z.strictObject({
  id: z.string().min(1),
  type: z.literal("function"),
  function: z.strictObject({ name: toolName, arguments: z.string() }),
  extra_content: z.strictObject({ google: z.strictObject({ thought_signature: z.string() }) }).optional(),
});
const assistant = z.strictObject({
  role: z.literal("assistant"),
  content: z.string().min(1).nullable(),
  reasoning_content: z.string().optional(),
  tool_calls: z.array(call).min(1).optional(),
});
const message = z.discriminatedUnion("role", [
  z.strictObject({ role: z.literal("system"), content: z.string() }),
  z.strictObject({ role: z.literal("user"), content: z.union([z.string().min(1), z.array(part)]) }),
  z.strictObject({ role: z.literal("tool"), tool_call_id: z.string(), content: z.string() }),
  assistant,
]);
const tool = z.strictObject({
  type: z.literal("function"),
  function: z.strictObject({ name: toolName, description: z.string(), parameters, strict: z.boolean().optional() }),
});
const request = z.strictObject({
  model: z.string(),
  messages: z.array(message).min(1),
  max_tokens: z.int().positive(),
  stream: z.literal(true),
  stream_options: z.strictObject({ include_usage: z.boolean() }).optional(),
  tools: z.array(tool).min(1).max(128).optional(),
  tool_choice: z.enum(["auto", "none"]).optional(),
  reasoning_effort: z.string().optional(),
  thinking: z.strictObject({ type: z.enum(["enabled", "disabled"]) }).optional(),
});

type Request = z.output<typeof request>;

const thinks = (vendor: Vendor, { thinking }: Request): boolean =>
  vendor === "deepseek" && thinking?.type !== "disabled";

function checkAssistant(vendor: Vendor, body: Request, turn: z.output<typeof assistant>): void {
  const [first] = turn.tool_calls ?? [];
  const isOwn = first && isCallBy(vendor, first.id);
  if (thinks(vendor, body) && body.tools) {
    const isBack = isOwn ? turn.reasoning_content === thoughtFor(first.id) : turn.reasoning_content !== undefined;
    assertValid(isBack, "The reasoning_content in the thinking mode must be passed back to the API.");
  }
  assertValid(vendor === "deepseek" || turn.reasoning_content === undefined, "Unknown field reasoning_content");
  const signature =
    vendor === "gemini" && first ? (isOwn ? signatureFor(first.id) : "skip_thought_signature_validator") : undefined;
  assertValid(first?.extra_content?.google.thought_signature === signature, "Missing or unexpected thought_signature");
}

/** Chat Completions, with what DeepSeek and Gemini each add to it. */
export const openai: WireFormat = {
  read(vendor, json) {
    const body = request.parse(json);
    assertValid(body.tools || !body.tool_choice, "tool_choice is allowed only with tools");
    const unanswered = new Set<string>();
    for (const turn of body.messages) {
      if (turn.role === "tool") assertValid(unanswered.delete(turn.tool_call_id), "A tool message answers no call");
      else assertValid(unanswered.size === 0, "A tool call has no result");
      if (turn.role !== "assistant") continue;
      checkAssistant(vendor, body, turn);
      for (const { id } of turn.tool_calls ?? []) unanswered.add(id);
    }
    assertValid(unanswered.size === 0, "A tool call has no result");

    const parts = body.messages.flatMap(({ content }) => (Array.isArray(content) ? content : []));
    const turns = body.messages.map(({ role, content }) => ({
      role,
      text: Array.isArray(content) ? content.map((one) => ("text" in one ? one.text : "")).join("") : (content ?? ""),
    }));
    return {
      model: body.model,
      system: turns.find(({ role }) => role === "system")?.text ?? "",
      turns: turns.filter(({ role }) => role !== "system"),
      images: parts.flatMap((one) =>
        "image_url" in one ? (dataUrl.exec(one.image_url.url)?.[1] ?? one.image_url.url) : [],
      ),
      tools: body.tool_choice === "none" ? [] : (body.tools ?? []).map((one) => one.function.name),
    };
  },

  async *stream({ vendor, model, body: json }, reply) {
    const body = request.parse(json);
    const event = (fields: object): string =>
      `data: ${JSON.stringify({ id: "chatcmpl-1", object: "chat.completion.chunk", model, ...fields })}\n\n`;
    const delta = (fields: object, finish_reason: string | null = null): string =>
      event({ choices: [{ index: 0, delta: fields, finish_reason }] });
    const calls = (reply.calls ?? []).map((one) => ({ ...one, id: newCallId(vendor) }));

    yield delta({ role: "assistant", content: "" });
    if (thinks(vendor, body)) yield delta({ reasoning_content: thoughtFor(calls[0]?.id ?? "the answer") });
    for await (const content of streamText(reply)) yield delta({ content });
    if (reply.end === "cut") return;
    for (const [index, { id, name, input }] of calls.entries()) {
      const text = serializeArguments({ name, input });
      if (vendor === "gemini") {
        // Gemini sends each call in one piece, with no index, and signs only the first.
        const extra_content = index === 0 ? { google: { thought_signature: signatureFor(id) } } : undefined;
        yield delta({ tool_calls: [{ id, type: "function", function: { name, arguments: text }, extra_content }] });
        continue;
      }
      yield delta({ tool_calls: [{ index, id, type: "function", function: { name, arguments: "" } }] });
      for (const piece of splitIntoChunks(text))
        yield delta({ tool_calls: [{ index, function: { arguments: piece } }] });
    }
    const endings = { length: "length", filter: "content_filter" };
    yield delta({}, reply.end ? endings[reply.end] : calls.length > 0 ? "tool_calls" : "stop");
    const usage = {
      prompt_tokens: USAGE.input,
      completion_tokens: USAGE.output,
      total_tokens: USAGE.input + USAGE.output,
    };
    if (body.stream_options?.include_usage) yield event({ choices: [], usage });
    yield "data: [DONE]\n\n";
  },

  error(vendor, { status, message, code, retryAfter }) {
    if (vendor !== "gemini") return { error: { message, code } };
    const retryInfo = { "@type": "type.googleapis.com/google.rpc.RetryInfo", retryDelay: `${retryAfter}s` };
    return [{ error: { code: status, message, status: code, details: retryAfter === undefined ? [] : [retryInfo] } }];
  },
};
