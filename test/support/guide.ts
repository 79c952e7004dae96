import { readFileSync } from "node:fs";
import { packagePath } from "../../tools/package.ts";

/** Something that a guide tells its reader to do. */
export type Step = { readonly command: string } | { readonly file: string; readonly text: string };

/** Reads the shell commands in a page of docs/developers, and the code blocks that start with a file's name. */
export function readSteps(page: string): Step[] {
  const markdown = readFileSync(packagePath("docs/developers", page), "utf8");
  return [...markdown.matchAll(/^```(\w+)\n(?:\/\/ (\S+)\n)?(.*?)^```$/gms)].flatMap<Step>(
    ([, language, file, text = ""]) => {
      if (language === "sh") return text.match(/.+/g)?.map((command) => ({ command })) ?? [];
      return file ? [{ file, text }] : [];
    },
  );
}

/** The files that a page shows, by name. */
export function readFiles(page: string): Record<string, string> {
  return Object.fromEntries(readSteps(page).flatMap((step) => ("file" in step ? [[step.file, step.text]] : [])));
}
