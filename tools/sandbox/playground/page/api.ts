import { signal } from "@preact/signals";
import type { Action, ActionRequest, Answers, OpenModal, Outcome, Upload } from "../protocol.ts";
import { channel, world } from "./state.ts";

const TIMEOUT_MS = 30_000;
const MAX_UPLOAD_BYTES = 10 * 1024 * 1024;

class UnreadableFile extends Error {}

/** One of the bot's forms or, with `toAction`, one of the client's own, such as for a poll. */
export interface ShownModal extends OpenModal {
  toAction?(answers: Answers): Action;
}

export const modal = signal<ShownModal | null>(null);
export const toast = signal<string | null>(null);
/** Like `toast`, for advice instead of a failure. It stays until it is closed, so that it can be followed. */
export const notice = signal<string | null>(null);

/** Never rejects: a failure comes back as `error`. */
export async function send(action: Action, userId = world().viewerId): Promise<Outcome> {
  try {
    const response = await fetch("/api/actions", {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: await encode({ userId, channelId: channel.value.id, action }),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    const outcome: Outcome = await response.json();
    if (outcome.modal) modal.value = outcome.modal;
    if (outcome.notice) notice.value = outcome.notice;
    return outcome;
  } catch (error) {
    if (error instanceof UnreadableFile) return { error: `Couldn't read ${error.message}. Attach it again.` };
    return { error: "The sandbox isn't responding. Check that it's still running in your terminal." };
  }
}

/** Sends an action and shows any failure in a toast. */
export async function perform(action: Action, userId?: string): Promise<void> {
  toast.value = (await send(action, userId)).error ?? null;
}

export function uploadProblem(files: File[]): string | null {
  if (files.length > 10) return "You can attach up to 10 files.";
  return files.reduce((sum, { size }) => sum + size, 0) > MAX_UPLOAD_BYTES
    ? "You can attach up to 10 MiB at a time."
    : null;
}

/** Encodes the request as JSON. Reading a file is asynchronous, so a first pass collects the files. */
async function encode(request: ActionRequest): Promise<string> {
  const files: File[] = [];
  JSON.stringify(request, (_key, value) => (value instanceof File ? files.push(value) : value));
  const uploads = await Promise.all(files.map(toUpload));
  return JSON.stringify(request, (_key, value) => (value instanceof File ? uploads.shift() : value));
}

function toUpload(file: File): Promise<Upload> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () =>
      resolve({ name: file.name, type: file.type, base64: String(reader.result).replace(/^.*,/, "") });
    reader.onerror = () => reject(new UnreadableFile(file.name));
    reader.readAsDataURL(file);
  });
}
