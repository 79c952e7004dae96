import { createReadStream, rmSync } from "node:fs";
import { open, rename, rm } from "node:fs/promises";
import { isDeepStrictEqual } from "node:util";
import { detectUnicodeEncoding } from "../../src/framework/text/encoding.ts";
import { getErrorCode, OperatorError } from "../operator-error.ts";
import type { Totals } from "./backup.ts";
import { type Backup, damagedBackupError, notABackupError, readBackup } from "./backup-format.ts";

/** The header holds the SQL of the features' migrations. */
const MAX_HEADER_LENGTH = 16_000_000;
/** Far above what `backUp` writes now, because earlier releases put up to 5,000 values of any size on a line. */
const MAX_LINE_LENGTH = 128_000_000;

export function readBackupFile(file: string): Promise<Backup> {
  return readBackup(splitLines(decode(createReadStream(file))));
}

/** The file gets its name only once it is complete, on disk, and known to read back. */
export async function writeBackupFile(
  file: string,
  write: (writeLine: (line: string) => Promise<void>) => Promise<Totals>,
): Promise<Totals> {
  const draft = `${file}.${process.pid}.tmp`;
  await using stack = new AsyncDisposableStack();
  const handle = await open(draft, "wx", 0o600);
  stack.defer(() => rm(draft, { force: true }));
  stack.use(handle);
  // The draft holds members' data, and git does not ignore it.
  const onInterrupt = (): void => {
    rmSync(draft, { force: true });
    process.exit(130);
  };
  process.once("SIGINT", onInterrupt);
  stack.defer(() => void process.off("SIGINT", onInterrupt));

  const totals = await write((line) => handle.appendFile(`${line}\n`));
  await handle.sync();
  await handle.close();
  if (!isDeepStrictEqual(await countContents(draft), totals)) {
    throw new OperatorError(
      "The backup failed verification, so it wasn't saved.",
      "Check that the disk has free space, then try again.",
    );
  }
  await rename(draft, file);
  return totals;
}

/** `undefined` if `restore` would refuse the file as damaged. */
async function countContents(file: string): Promise<Totals | undefined> {
  const tables = new Set<string>();
  let rows = 0;
  try {
    for await (const record of (await readBackupFile(file)).records) {
      if (record.type !== "rows") continue;
      tables.add(record.table);
      rows += record.rows.length;
    }
  } catch (error) {
    if (error instanceof OperatorError) return undefined;
    throw error;
  }
  return { tables: tables.size, rows };
}

/** Invalid bytes are refused, since replacing them would silently change the data. */
async function* decode(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  try {
    for await (const chunk of chunks) {
      decoder ??= new TextDecoder(detectUnicodeEncoding(chunk), { fatal: true });
      yield decoder.decode(chunk, { stream: true });
    }
  } catch (error) {
    if (getErrorCode(error) === "EISDIR") throw notABackupError();
    if (getErrorCode(error) !== "ERR_ENCODING_INVALID_ENCODED_DATA") throw error;
    throw damagedBackupError("it isn't UTF-8 text. If it's compressed, extract it first.");
  }
}

/** Splits only at line feeds. Node's readline also splits at U+2028 and U+2029, which JSON allows inside a string. */
async function* splitLines(chunks: AsyncIterable<string>): AsyncGenerator<string> {
  let pending = "";
  let line = 1;
  for await (const chunk of chunks) {
    const pieces = chunk.split("\n");
    const unfinished = pieces.pop();
    for (const piece of pieces) {
      yield pending + piece;
      pending = "";
      line++;
    }
    pending += unfinished;
    if (line === 1 && pending.length > MAX_HEADER_LENGTH) throw notABackupError();
    if (pending.length > MAX_LINE_LENGTH) throw damagedBackupError(`line ${line} is larger than 128 MB.`);
  }
  if (pending) yield pending;
}
