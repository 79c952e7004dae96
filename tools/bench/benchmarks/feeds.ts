import { startSandbox } from "../../sandbox/index.ts";
import { rss } from "../../sandbox/web/formats.ts";
import { type Figure, median } from "../benchmark.ts";
import { cacheDirectory } from "../support/stage.ts";

const ROUNDS = 5;
const ITEMS = 500;

/** The median time of a command that must include `expected` in its reply. */
async function measureMedian(expected: string, run: (round: number) => Promise<{ text: string }>): Promise<number> {
  const times: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const start = performance.now();
    const { text } = await run(round);
    times.push(performance.now() - start);
    if (!text.includes(expected)) throw new Error(`The bot answered: ${text}`);
  }
  return median(times);
}

export default async function* feeds(): AsyncIterable<Figure> {
  await using stack = new AsyncDisposableStack();
  const { guild, bridge, upstreams } = stack.adopt(await startSandbox({ cacheDirectory }), ({ close }) => close());
  const { admin, general } = guild;
  const entries = Array.from({ length: ITEMS }, (_, n) => ({
    title: `Post ${n}`,
    link: `https://example.com/${n}`,
    description: "Some words. ".repeat(80),
  }));
  const serve = (title: string): string => upstreams.web.serve("/large.xml", rss(title, entries));
  const check = (): Promise<{ text: string }> => admin.run("feed check", { feed: "Large" });
  await admin.run("feed add", { url: serve("Large"), channel: general });

  const queriesBefore = bridge.queries.length;
  yield { name: "Poll of an unchanged feed", value: await measureMedian("There are no new items", check), unit: "ms" };
  const changed = await measureMedian("There are no new items", (round) => {
    serve(`Large ${round}`);
    return check();
  });
  yield { name: `Poll of a changed feed of ${ITEMS} items`, value: changed, unit: "ms" };
  yield { name: "Queries by those polls", value: bridge.queries.length - queriesBefore, unit: "queries" };

  const form = await admin.run("document add");
  await form.submit({
    Title: "Menu",
    URL: `${upstreams.web.url}/menu.pdf`,
    When: "Monday 09:00",
    Channel: general,
  });
  const posted = await measureMedian("Posted", () => admin.run("document post", { document: "Menu" }));
  yield { name: "Fetching, drawing and posting a PDF page", value: posted, unit: "ms" };
}
