import { writeFile } from "node:fs/promises";
import { generateFiles } from "./pages.ts";

for (const [path, text] of Object.entries(generateFiles())) {
  await writeFile(new URL(`../../${path}`, import.meta.url), text);
  console.log(`Wrote ${path}`);
}
