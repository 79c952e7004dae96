import { randomUUID } from "node:crypto";
import * as z from "zod";

export type Vendor = "deepseek" | "gemini" | "anthropic" | "grok" | "custom";

/** A request, whichever format it came in. */
export interface Prompt {
  vendor: Vendor;
  model: string;
  system: string;
  /** A tool's result has the role "tool". */
  turns: { role: string; text: string }[];
  /** The media type of each image, or its URL if it was sent as a link. */
  images: string[];
  /** The names of the tools that the model may call. */
  tools: string[];
  body: Record<string, unknown>;
  headers: Headers;
}

export interface ScriptedCall {
  name: string;
  /** A string is sent unchanged, even if it is not valid JSON. */
  input: object | string;
}

export interface ScriptedReply {
  /** An array is streamed piece by piece, and a promise in it pauses the stream. */
  text?: string | (string | Promise<string>)[];
  calls?: ScriptedCall[];
  /** `cut` ends the stream after the text, with no finish reason. */
  end?: "length" | "filter" | "cut";
  /** Sends this error instead of a reply. */
  error?: ScriptedError;
}

export interface ScriptedError {
  status: number;
  message?: string;
  /** The provider's name for the error. */
  code?: string;
  /** In seconds. Gemini puts it in the body, and the others in a header. */
  retryAfter?: number;
}

/** One provider's format. */
export interface WireFormat {
  /** Throws `Malformed` or a `ZodError` for what the provider would refuse. */
  read(vendor: Vendor, body: unknown, headers: Headers): Omit<Prompt, "vendor" | "body" | "headers">;
  stream(prompt: Prompt, reply: ScriptedReply): AsyncIterable<string>;
  error(vendor: Vendor, error: ScriptedError): object;
}

class Malformed extends Error {}

export function assertValid(condition: unknown, problem: string): asserts condition {
  if (!condition) throw new Malformed(problem);
}

/** What every reply reports. */
export const USAGE = { input: 100, output: 20 };

export const link = z.url({ protocol: /^https?$/ });
export const toolName = z.string().regex(/^[\w-]{1,64}$/);
export const parameters = z.looseObject({ type: z.literal("object") });

// A call's vendor, reasoning and signature are all derived from its ID, so the mock needs no state.
export const newCallId = (vendor: Vendor): string => `${vendor}_${randomUUID()}`;
export const isCallBy = (vendor: Vendor, id: string): boolean => id.startsWith(`${vendor}_`);
export const thoughtFor = (id: string): string => `Thinking about ${id}`;
export const signatureFor = (id: string): string => Buffer.from(id).toString("base64");

export function serializeArguments({ input }: ScriptedCall): string {
  return typeof input === "string" ? input : JSON.stringify(input);
}

/** Small pieces, so that markup and arguments arrive split as they do from a model. */
export function splitIntoChunks(text: string): string[] {
  return text.match(text.length > 1000 ? /.{1,200}/gsu : /.{1,12}/gsu) ?? [];
}

export async function* streamText({ text = [] }: ScriptedReply): AsyncIterable<string> {
  for (const part of [text].flat()) yield* splitIntoChunks(await part);
}
