import base from "./base.css" with { type: "text" };
import controls from "./controls.css" with { type: "text" };
import script from "./dashboard.client.js" with { type: "text" };
import layout from "./layout.css" with { type: "text" };
import logo from "./logo.svg" with { type: "text" };
import pages from "./pages.css" with { type: "text" };
import parts from "./parts.css" with { type: "text" };
import ruleBlocks from "./rule-blocks.css" with { type: "text" };
import rulesScript from "./rules.client.js" with { type: "text" };
import rules from "./rules.css" with { type: "text" };
import tokens from "./tokens.css" with { type: "text" };

interface Asset {
  readonly type: string;
  readonly text: string;
}

const css = (...sheets: string[]): Asset => ({ type: "text/css; charset=utf-8", text: sheets.join("\n") });
const js = (text: string): Asset => ({ type: "text/javascript; charset=utf-8", text });

/** Keyed by file name under /dashboard/assets. Only a bundler can load this module, so import it dynamically. */
export const assets: ReadonlyMap<string, Asset> = new Map([
  ["dashboard.css", css(tokens, base, layout, controls, parts, pages)],
  ["dashboard.js", js(script)],
  ["rules.css", css(rules, ruleBlocks)],
  ["rules.js", js(rulesScript)],
  ["logo.svg", { type: "image/svg+xml", text: logo }],
]);
