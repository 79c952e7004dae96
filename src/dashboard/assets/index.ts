import type { Page } from "../page.ts";
import base from "./base.css" with { type: "text" };
import controls from "./controls.css" with { type: "text" };
import script from "./dashboard.client.js" with { type: "text" };
import layout from "./layout.css" with { type: "text" };
import logo from "./logo.svg" with { type: "text" };
import pages from "./pages.css" with { type: "text" };
import parts from "./parts.css" with { type: "text" };
import tokens from "./tokens.css" with { type: "text" };

interface Asset {
  readonly type: string;
  readonly text: string;
}

const contentTypes = new Map([
  ["css", "text/css; charset=utf-8"],
  ["js", "text/javascript; charset=utf-8"],
  ["svg", "image/svg+xml"],
]);

const shared = {
  "dashboard.css": [tokens, base, layout, controls, parts, pages].join("\n"),
  "dashboard.js": script,
  "logo.svg": logo,
};

/** Finds a file under /dashboard/assets. Only a bundler can load this module, so import it dynamically. */
export async function findAsset(loadedPages: readonly Page[], name: string): Promise<Asset | undefined> {
  const all = [shared, ...(await Promise.all(loadedPages.map((page) => page.assets?.() ?? {})))];
  const text = all.flatMap((assets) => Object.entries<string>(assets)).find(([key]) => key === name)?.[1];
  const type = contentTypes.get(name.slice(name.lastIndexOf(".") + 1));
  return text === undefined || !type ? undefined : { type, text };
}
