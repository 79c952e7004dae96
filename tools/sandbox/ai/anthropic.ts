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
  type WireFormat,
} from "./wire.ts";

const callId = z.string().regex(/^[\w-]+$/);
const text = z.strictObject({ type: z.literal("text"), text: z.string().regex(/\S/) });
const block = z.discriminatedUnion("type", [
  text,
  z.strictObject({
    type: z.literal("image"),
    source: z
      .strictObject({
        type: z.literal("base64"),
        media_type: z.enum(["image/png", "image/jpeg", "image/gif", "image/webp"]),
        data: z.base64().max(5 * 1024 * 1024),
      })
      .or(z.strictObject({ type: z.literal("url"), url: link })),
  }),
  z.strictObject({ type: z.literal("thinking"), thinking: z.string(), signature: z.string() }),
  z.strictObject({ type: z.literal("tool_use"), id: callId, name: toolName, input: z.looseObject({}) }),
  z.strictObject({ type: z.literal("tool_result"), tool_use_id: callId, content: z.string() }),
]);
const request = z.strictObject({
  model: z.string(),
  max_tokens: z.int().positive(),
  stream: z.literal(true),
  system: z.array(text).default([]),
  messages: z.array(z.strictObject({ role: z.enum(["user", "assistant"]), content: z.array(block).min(1) })).min(1),
  tools: z.array(z.looseObject({ name: toolName, description: z.string(), input_schema: parameters })).optional(),
  tool_choice: z.looseObject({ type: z.enum(["auto", "none"]) }).optional(),
});

/** The Messages API, with thinking on. */
export const anthropic: WireFormat = {
  read(vendor, json, headers) {
    assertValid(
      ["2023-06-01", "2026-10-21"].includes(headers.get("anthropic-version") ?? ""),
      "anthropic-version is required",
    );
    const { model, system, messages, tools = [], tool_choice } = request.parse(json);
    assertValid(messages[0]?.role === "user" && messages.at(-1)?.role === "user", "The user must begin and end");
    let open: string[] = [];
    for (const { content } of messages) {
      const answered = content.flatMap((one) => (one.type === "tool_result" ? one.tool_use_id : []));
      assertValid(String(answered) === String(open), "Each tool_use needs its tool_result in the next message");
      open = content.flatMap((one) => (one.type === "tool_use" ? one.id : []));
      const [id] = open;
      assertValid(id === undefined || tools.length > 0, "tool_use blocks need tools");
      const thought = content[0]?.type === "thinking" ? content[0] : undefined;
      const isOwn = id !== undefined && isCallBy(vendor, id);
      const isUntouched = isOwn
        ? thought?.thinking === thoughtFor(id) && thought.signature === signatureFor(id)
        : !thought;
      assertValid(isUntouched, "Thinking blocks must come back as they were");
    }
    const blocks = messages.flatMap(({ role, content }) => content.map((one) => ({ role, ...one })));
    return {
      model,
      system: system.map((one) => one.text).join("\n"),
      turns: blocks.flatMap((one) => {
        if (one.type === "tool_result") return { role: "tool", text: one.content };
        return one.type === "text" ? { role: one.role, text: one.text } : [];
      }),
      images: blocks
        .filter((one) => one.type === "image")
        .map(({ source }) => ("url" in source ? source.url : source.media_type)),
      tools: tool_choice?.type === "none" ? [] : tools.map(({ name }) => name),
    };
  },

  async *stream({ vendor, model }, reply) {
    const event = (type: string, fields: object = {}): string =>
      `event: ${type}\ndata: ${JSON.stringify({ type, ...fields })}\n\n`;
    let index = -1;
    const start = (content_block: object): string => event("content_block_start", { index: ++index, content_block });
    const delta = (fields: object): string => event("content_block_delta", { index, delta: fields });
    const stop = (): string => event("content_block_stop", { index });
    const calls = (reply.calls ?? []).map((one) => ({ ...one, id: newCallId(vendor) }));
    const subject = calls[0]?.id ?? "the answer";

    const usage = { input_tokens: USAGE.input, output_tokens: 1 };
    yield event("message_start", {
      message: { id: "msg_1", type: "message", role: "assistant", model, content: [], usage },
    });
    yield start({ type: "thinking", thinking: "" });
    yield delta({ type: "thinking_delta", thinking: thoughtFor(subject) });
    yield delta({ type: "signature_delta", signature: signatureFor(subject) });
    yield stop();
    yield event("ping");
    yield start({ type: "text", text: "" });
    for await (const piece of streamText(reply)) yield delta({ type: "text_delta", text: piece });
    if (reply.end === "cut") return;
    yield stop();
    for (const call of calls) {
      yield start({ type: "tool_use", id: call.id, name: call.name, input: {} });
      for (const partial_json of splitIntoChunks(serializeArguments(call)))
        yield delta({ type: "input_json_delta", partial_json });
      yield stop();
    }
    const endings = { length: "max_tokens", filter: "refusal" };
    const stop_reason = reply.end ? endings[reply.end] : calls.length > 0 ? "tool_use" : "end_turn";
    yield event("message_delta", {
      delta: { stop_reason, stop_sequence: null },
      usage: { output_tokens: USAGE.output },
    });
    yield event("message_stop");
  },

  error: (_vendor, { message, code = "api_error" }) => ({ type: "error", error: { type: code, message } }),
};
