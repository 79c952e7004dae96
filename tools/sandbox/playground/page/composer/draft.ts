import { batch, computed, signal } from "@preact/signals";
import type { APIMessage } from "discord-api-types/v10";
import type { Action } from "../../protocol.ts";
import { send, uploadProblem } from "../api.ts";
import { encodeMentions } from "../directory.ts";
import { channel, usableCommands, viewer, world } from "../state.ts";
import { parseLine, runnables } from "./line.ts";
import { type Context, parseValues } from "./values.ts";

const MAX_MESSAGE_LENGTH = 2000;

export const text = signal("");
export const caret = signal(0);
export const files = signal<File[]>([]);
export const replyTo = signal<APIMessage | null>(null);
export const problem = signal<string | null>(null);
export const offered = signal<Context["offered"]>({});
export const lastSent = signal("");

/** A command on its way to the bot, or one that got no answer. */
export interface Attempt {
  userId: string;
  channelId: string;
  name: string;
  at: number;
  error?: string;
}

export const attempts = signal<Attempt[]>([]);

export const commands = computed(() => runnables(usableCommands.value));
export const line = computed(() => parseLine(text.value, commands.value));
export const context = computed((): Context => ({ directory: world(), offered: offered.value, files: files.value }));

export function write(value: string, position = value.length): void {
  batch(() => {
    text.value = value;
    caret.value = position;
    problem.value = null;
  });
}

export function focusComposer(): void {
  document.getElementById("composer")?.focus();
}

export function prefill(value: string): void {
  write(value);
  focusComposer();
}

/** Why the draft cannot be sent as it stands. */
export function draftProblem(): string | null {
  if (line.value) return parseValues(line.value, context.value).problem ?? uploadProblem(files.value);
  const typed = /^\s*(\/[\p{L}\p{N}_-]*)(\s|$)/u.exec(text.value)?.[1];
  if (typed) return unknownCommand(typed.toLowerCase());
  const excess = [...text.value.trim()].length - MAX_MESSAGE_LENGTH;
  if (excess > 0)
    return `Messages can be up to ${MAX_MESSAGE_LENGTH} characters long. Yours is ${excess} over the limit.`;
  return uploadProblem(files.value);
}

function unknownCommand(typed: string): string {
  if (parseLine(text.value, runnables(world().commands)))
    return `${viewer.value?.name} doesn't have permission to use ${typed} here.`;
  const family = commands.value.filter(({ name }) => name.startsWith(`${typed.slice(1)} `));
  if (family.length > 0) return `Choose one of ${family.map(({ name }) => `/${name}`).join(", ")}.`;
  return `There's no ${typed} command. Type / to see all commands.`;
}

export async function submit(): Promise<void> {
  problem.value = draftProblem();
  if (problem.value || (text.value.trim() === "" && files.value.length === 0)) return;

  const draft = { text: text.value, files: files.value, replyTo: replyTo.value };
  const command = line.value && {
    name: line.value.command.name,
    values: parseValues(line.value, context.value).values,
  };
  lastSent.value = draft.text;
  write("");
  files.value = [];
  replyTo.value = null;
  offered.value = {};

  if (command) return runCommand({ type: "command", ...command });
  const content = encodeMentions(draft.text.trim(), world());
  const { error } = await send({ type: "say", content, replyTo: draft.replyTo?.id, files: draft.files });
  if (!error) return;
  write(draft.text + text.value);
  files.value = draft.files;
  replyTo.value = draft.replyTo;
  problem.value = error;
}

export async function runCommand(action: Extract<Action, { type: "command" | "context" }>): Promise<void> {
  const name = action.type === "command" ? `/${action.name}` : action.name;
  const attempt = { userId: world().viewerId, channelId: channel.value.id, name, at: Date.now() };
  attempts.value = [...attempts.value, attempt];
  const { error } = await send(action);
  attempts.value = attempts.value.flatMap((other) => (other !== attempt ? other : error ? { ...attempt, error } : []));
}
