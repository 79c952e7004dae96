import { createServer } from "node:http";
import { listen } from "./listen.ts";
import type { Upstream, UpstreamContext } from "./upstreams.ts";

type Kind = keyof typeof FIRST_DATES;

export interface Nyt extends Upstream {
  /** The calls since the last `heal`, such as `wordle 2024-01-31`. */
  calls: string[];
  /** Replaces fields of that day's puzzle, or removes it if given `null`, until `heal`. */
  publish(kind: Kind, date: string, fields: object | null): void;
  /** Answers every call with this status, until `heal`. */
  fail(status: number): void;
}

const DAY_MS = 86_400_000;
const FIRST_DATES = { wordle: "2021-06-19", connections: "2023-06-12" };
const SOLUTIONS = ["plumb", "crisp", "haven", "mirth", "gecko", "waltz", "fudge"];
const GROUPS = [
  {
    "KITCHEN TOOLS": "WHISK LADLE GRATER TONGS",
    "MOVE QUICKLY": "DASH BOLT RACE ZIP",
    "PUNCTUATION MARKS": "COMMA COLON PERIOD BRACKET",
    "___ BOARD": "KEY SURF CHESS CARD",
  },
  {
    TREES: "BIRCH MAPLE WILLOW CEDAR",
    "PARTS OF A SHOE": "HEEL TONGUE LACE EYELET",
    FISH: "SOLE PIKE PERCH RAY",
    "___ LIGHT": "MOON SPOT HIGH LIME",
  },
];

function buildPuzzle(kind: Kind, date: string): object {
  const id = (Date.parse(date) - Date.parse(FIRST_DATES[kind])) / DAY_MS;
  const common = { id, print_date: date, editor: "The sandbox" };
  if (kind === "wordle") return { ...common, solution: SOLUTIONS[id % SOLUTIONS.length], days_since_launch: id };
  const categories = Object.entries(GROUPS[id % GROUPS.length] ?? {}).map(([title, words], row) => ({
    title,
    cards: words.split(" ").map((content: string, column: number) => ({ content, position: column * 4 + row })),
  }));
  return { status: "OK", ...common, categories };
}

/** A mock of The New York Times' puzzle API, with made-up puzzles. */
export async function startNyt({ now }: UpstreamContext): Promise<Nyt> {
  const published = new Map<string, object | null>();
  const calls: string[] = [];
  let failure: number | undefined;

  function answer(path: string): [number, object] {
    const notFound: [number, object] = [404, { status: "ERROR", errors: ["Not Found"], results: [] }];
    const [, kind, date = ""] = /^\/svc\/(\w+)\/v2\/(\d{4}-\d\d-\d\d)\.json$/.exec(path) ?? [];
    if (kind !== "wordle" && kind !== "connections") return notFound;
    calls.push(`${kind} ${date}`);
    if (failure) return [failure, { status: "ERROR" }];
    const fields = published.get(`${kind} ${date}`);
    const isOut = date >= FIRST_DATES[kind] && Date.parse(date) <= now() + DAY_MS;
    return isOut && fields !== null ? [200, { ...buildPuzzle(kind, date), ...fields }] : notFound;
  }

  const server = createServer({ keepAliveTimeout: 0 }, ({ url = "" }, response) => {
    const [status, body] = answer(url);
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
  });
  const { url, close } = await listen(server);
  const fail = (status?: number): void => {
    failure = status;
  };
  return {
    label: "The New York Times",
    variables: { NYT_API_BASE: `${url}/svc` },
    panel: {
      description: `Made-up puzzles. The Wordle answer is always one of ${SOLUTIONS.join(", ")}.`,
      actions: { "Start an outage": () => fail(503), "End the outage": () => fail() },
    },
    calls,
    publish: (kind, date, fields) => void published.set(`${kind} ${date}`, fields),
    fail,
    heal(): void {
      fail();
      published.clear();
      calls.length = 0;
    },
    close,
  };
}
