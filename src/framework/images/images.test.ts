import { expect, test, vi } from "vitest";
import { translator } from "../text/translate.ts";
import { embeddedImage, renderImage } from "./render.ts";
import { svg } from "./svg.ts";
import { drawableName, textLine } from "./text.ts";

const look = { x: 0, y: 20, width: 100, size: 16, color: "#fff" };

test("text cannot leave its element or attribute, and nested markup is kept", () => {
  const text = `"'><image/>&\u0000\ud800`;
  const escaped = "&#34;&#39;&#62;&#60;image/&#62;&#38; \ufffd";
  expect(svg`<g id="${text}">${[svg`<a>${text}</a>`]}</g>`.markup).toBe(`<g id="${escaped}"><a>${escaped}</a></g>`);
});

test("a line sets whole emoji in their own font, and leaves out what no font has", () => {
  const { markup } = textLine("Їжак👨‍👩‍👧𝓕彡<", look);
  expect(markup).toMatch(/>Їжак<\/tspan><tspan [^>]*Noto Emoji">👨‍👩‍👧<\/tspan><tspan[^>]*>F&#60;</u);
});

test.for([
  ["Ярослава 🚀", "Ярослава 🚀"],
  ["★彡 Star 彡★", "★彡 Star 彡★"],
  ["山田太郎", "member"],
  ["★★★", "member"],
])("the name %s is drawn as %s", ([global_name, drawn]) => {
  expect(drawableName({ id: "1", username: "member", global_name })).toBe(drawn);
});

test("an image is embedded byte for byte", () => {
  expect(embeddedImage(Uint8Array.of(0, 137, 255))).toBe("data:image/png;base64,AIn/");
});

test("a renderer that cannot load, as in Node, is logged and gives no picture", async () => {
  const ctx = { t: translator("en-US"), log: { error: vi.fn() } };
  expect(await renderImage(ctx, { name: "a.png", width: 1, height: 1, content: svg`` })).toBeUndefined();
  expect(ctx.log.error).toHaveBeenCalledOnce();
});
