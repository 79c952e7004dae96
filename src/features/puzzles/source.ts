import { day, localMap, second, UserError } from "edgewise";
import { fetchExternal, type SharedProcedure, sharedProcedure } from "edgewise/http";
import * as z from "zod";
import type { PuzzleKind } from "./schema.ts";
import { puzzleVariables } from "./variables.ts";

const printDate = z.iso.date();

const wordle = z
  .object({
    print_date: printDate,
    solution: z
      .string()
      .toLowerCase()
      .regex(/^[a-z]{5}$/),
  })
  .transform(({ print_date, solution }) => ({ date: print_date, solution }));

/** An image card has no `content`. If it has no alt text either, its text is empty. */
const card = z
  .object({ content: z.string().nullish(), image_alt_text: z.string().nullish() })
  .transform(({ content, image_alt_text }) => content?.trim() || image_alt_text?.trim() || "");

// Categories are listed easiest first. Their `level` field is optional and unreliable, so it is ignored.
const connections = z
  .object({
    status: z.literal("OK"),
    print_date: printDate,
    categories: z.array(z.object({ title: z.string(), cards: z.array(card).length(4) })).length(4),
  })
  .transform(({ print_date, categories }) => ({ date: print_date, categories }));

export type ConnectionsPuzzle = z.output<typeof connections>;

/** Fetches each day's puzzle once for all servers. The API may return a different day's puzzle, so check its `date`. */
function defineSource<Puzzle extends { readonly date: string }>(
  kind: PuzzleKind,
  schema: z.ZodType<Puzzle>,
): SharedProcedure<string, Puzzle> {
  const cache = localMap<Puzzle>(`${kind}.puzzles`, { lifetime: 30 * day });
  return sharedProcedure({
    name: `puzzles.${kind}`,
    object: "nyt",
    run: (ctx, date: string) =>
      ctx.lock(`${kind}/${date}`, async () => {
        const known = cache.get(ctx, date);
        if (known) return known;
        const url = `${puzzleVariables.read(ctx.config).NYT_API_BASE}/${kind}/v2/${date}.json`;
        const response = await fetchExternal(url, { service: "The New York Times", timeout: 5 * second });
        if (response.status === 404) {
          throw new UserError("The New York Times has no puzzle for {date}. Try another date, or `random`.", { date });
        }
        const puzzle = response.expectSuccess().json(schema);
        if (puzzle.date === date) cache.set(ctx, date, puzzle);
        return puzzle;
      }),
  });
}

export const wordleSource = defineSource("wordle", wordle);
export const connectionsSource = defineSource("connections", connections);
