import { afterAll, expect, test } from "vitest";
import { startAi } from "../../../tools/sandbox/ai/index.ts";
import { BRAVE_KEY } from "../../../tools/sandbox/ai/search.ts";
import { search } from "./search.ts";
import { parseSetup } from "./setup.ts";

const mock = await startAi();
afterAll(() => mock.close());

const withKey = (key) =>
  parseSetup({ ...mock.variables, BRAVE_API_KEY: key, BRAVE_API_BASE: `${mock.url}/brave` }).search;

test("with a key, Brave is asked first, also for a query over its limits", async () => {
  const { results } = await search("owl ".repeat(70), withKey(BRAVE_KEY));
  expect(results).toMatchObject([{ url: "https://example.org/brave", snippet: "A scripted result." }]);
});

test.for([undefined, "a-wrong-key"])("with the key %s, the next engine answers", async (key) => {
  expect((await search("owls", withKey(key))).results).toMatchObject([{ url: "https://example.org/searxng" }]);
});
