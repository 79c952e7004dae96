import {
  closeSync,
  existsSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { decodeTextFile } from "../../src/framework/text/encoding.ts";
import { getErrorCode, OperatorError } from "../operator-error.ts";

const MAX_FILE_BYTES = 4_000_000;

interface TextOptions {
  /** Whether `#` starts a comment. Letters in a legacy code page are harmless there. */
  readonly hasComments?: boolean;
}

/** Returns `undefined` if the file does not exist. */
export function readTextFile(file: string, options?: TextOptions): string | undefined {
  const bytes = readSmallFile(file);
  return bytes && decodeText(bytes, file, options);
}

/**
 * Returns `undefined` if the file does not exist. It reads up to the limit, because a pipe has no size to check first.
 */
export function readSmallFile(file: string): Buffer | undefined {
  try {
    using stack = new DisposableStack();
    const descriptor = stack.adopt(openSync(file, "r"), closeSync);
    const buffer = Buffer.alloc(MAX_FILE_BYTES + 1);
    for (let length = 0; length < buffer.length; ) {
      const count = readSync(descriptor, buffer, { offset: length });
      if (count === 0) return buffer.subarray(0, length);
      length += count;
    }
    throw new OperatorError(`${file} is larger than 4 MB.`, "Check that it's the right file.");
  } catch (error) {
    if (getErrorCode(error) === "ENOENT" || getErrorCode(error) === "ENOTDIR") return undefined;
    if (getErrorCode(error) === "EISDIR")
      throw new OperatorError(`${file} is a folder.`, "Pass the path of a file instead.");
    throw error;
  }
}

/** Replaces a file atomically, so that a full disk or a crash leaves the old content intact. */
export function writeTextFile(file: string, text: string, mode?: number): void {
  const existing = existsSync(file) ? statSync(file) : undefined;
  // A device or pipe, such as /dev/stdout, cannot be replaced.
  if (existing && !existing.isFile()) return void writeFileSync(file, text);
  const path = existing ? realpathSync(file) : file;
  const draft = `${path}.${process.pid}.tmp`;
  try {
    writeFileSync(draft, text, { mode: mode ?? existing?.mode, flush: true });
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

export function decodeText(bytes: Uint8Array, file: string, { hasComments = true }: TextOptions = {}): string {
  const text = decodeTextFile(bytes);
  const broken = hasComments ? /^[^#]*[\0\ufffd]/ : /[\0\ufffd]/;
  const line = text.split("\n").findIndex((content) => broken.test(content));
  if (line === -1) return text;
  throw new OperatorError(`Line ${line + 1} of ${file} isn't valid UTF-8 or UTF-16.`, "Save the file as UTF-8.");
}
