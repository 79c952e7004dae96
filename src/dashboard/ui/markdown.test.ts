import { plain } from "edgewise";
import { expect, test } from "vitest";
import { markdown } from "./markdown.ts";

const render = async (text) => String(await markdown(undefined, text));

test("people's links work on the dashboard, and only lead to the web", async () => {
  const shot = "https://pics.example/shot_12_a.png";
  expect(await render(plain(`*see* ${shot} <:otter:123456789012345678>`))).toBe(
    `*see* <a href="${shot}" rel="noreferrer">${shot}</a> :otter:`,
  );
  expect(await render("<javascript:/x/>")).not.toContain("<a");
});
