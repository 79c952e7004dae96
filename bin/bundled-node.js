import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** The Node 24 that the `node` package installs. */
export function bundledNode() {
  const require = createRequire(import.meta.url);
  const home = dirname(require.resolve("node/package.json"));
  const binary = join(home, "bin", process.platform === "win32" ? "node.exe" : "node");
  if (existsSync(binary)) return binary;
  console.error(
    `Edgewise needs Node 24, but you're running ${process.version} and the bundled copy of Node is missing.`,
  );
  console.error("Upgrade Node, or run `npm rebuild node` to install the bundled copy.");
  process.exit(1);
}
