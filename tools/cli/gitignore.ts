import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { decodeText, readSmallFile, writeTextFile } from "./text-file.ts";

const IGNORED = ["node_modules", ".dev.vars*", ".edgewise/", ".wrangler/", "*.backup.jsonl"];

/** Adds secrets, backups and generated files to the folder's .gitignore. */
export function ignoreInGit(directory: string): void {
  const path = join(directory, ".gitignore");
  const bytes = readSmallFile(path) ?? Buffer.alloc(0);
  const text = decodeText(bytes, ".gitignore");
  // PowerShell writes UTF-16, which git does not read.
  if (bytes.includes(0)) writeTextFile(path, text);
  const lines = text.split("\n").map((line) => line.trim());
  const missing = IGNORED.filter((pattern) => !lines.includes(pattern));
  if (missing.length > 0) appendFileSync(path, `${lines.at(-1) ? "\n" : ""}${missing.join("\n")}\n`);
}
