import { execFile } from "node:child_process";
import { mkdtempDisposable, readFile, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

/** Converts a WAV file with ffmpeg, to the format given by the extension and options. */
export async function encode(wav: Buffer, extension: string, ...options: string[]): Promise<Buffer> {
  await using directory = await mkdtempDisposable(join(tmpdir(), "edgewise-encode-"));
  const output = join(directory.path, `out.${extension}`);
  await writeFile(join(directory.path, "in.wav"), wav);
  await promisify(execFile)("ffmpeg", ["-loglevel", "error", "-i", "in.wav", ...options, output], {
    cwd: directory.path,
  });
  return readFile(output);
}
