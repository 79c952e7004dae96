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
  /** The media type of each, or its address if it came as a link. */
  images: string[];
  /** Those that the model may call now. */
  tools: string[];
  body: Record<string, unknown>;
  headers: Headers;
}

export interface ScriptedCall {
  name: string;
  /** A string goes out as it is, valid JSON or not. */
  input: object | string;
}

export interface ScriptedReply {
  /** In pieces, which may keep the stream waiting. */
  text?: string | (string | Promise<string>)[];
  calls?: ScriptedCall[];
  /** `cut` ends the stream after the text, with no finish. */
  end?: "length" | "filter" | "cut";
  /** Fails in place of all that. */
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
export interface Wire {
  /** Throws `Malformed` or a `ZodError` for what the provider would refuse. */
  read(vendor: Vendor, body: unknown, headers: Headers): Omit<Prompt, "vendor" | "body" | "headers">;
  stream(prompt: Prompt, reply: ScriptedReply): AsyncIterable<string>;
  error(vendor: Vendor, error: ScriptedError): object;
}

class Malformed extends Error {}

export function demand(condition: unknown, problem: string): asserts condition {
  if (!condition) throw new Malformed(problem);
}

/** What every reply reports. */
export const USAGE = { input: 100, output: 20 };

export const link = z.url({ protocol: /^https?$/ });
export const toolName = z.string().regex(/^[\w-]{1,64}$/);
export const parameters = z.looseObject({ type: z.literal("object") });

// A call's id tells who made it, and gives its reasoning and signature, so nothing needs remembering.
export const newCallId = (vendor: Vendor): string => `${vendor}_${randomUUID()}`;
export const isCallBy = (vendor: Vendor, id: string): boolean => id.startsWith(`${vendor}_`);
export const thoughtFor = (id: string): string => `Thinking about ${id}`;
export const signatureFor = (id: string): string => Buffer.from(id).toString("base64");

export function argumentsOf({ input }: ScriptedCall): string {
  return typeof input === "string" ? input : JSON.stringify(input);
}

/** Small pieces, so that markup and arguments arrive split as they do from a model. */
export function piecesOf(text: string): string[] {
  return text.match(text.length > 1000 ? /.{1,200}/gsu : /.{1,12}/gsu) ?? [];
}

export async function* textOf({ text = [] }: ScriptedReply): AsyncIterable<string> {
  for (const part of [text].flat()) yield* piecesOf(await part);
}
