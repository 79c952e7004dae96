import { type objectLocations, variables as schema } from "../../src/runtime/config.ts";
import { OperatorError } from "../operator-error.ts";
import type { Variables } from "./dev-vars.ts";
import { done, warn } from "./output.ts";
import type { Project } from "./project.ts";

type ObjectLocation = (typeof objectLocations)[number];

/** The Durable Object location nearest to each Neon region. Cloudflare creates no objects in South America. */
const NEAREST_LOCATIONS: readonly (readonly [region: RegExp, ObjectLocation])[] = [
  [/^(us-east-\d|eastus\d|sa-east-\d)$/, "enam"],
  [/^(us-west-\d|westus\d)$/, "wnam"],
  [/^(eu-(west|central)-\d|gwc)$/, "weur"],
  [/^ap-southeast-2$/, "oc"],
  [/^ap-southeast-1$/, "apac"],
];

export interface RegionMatch {
  /** The database's region, such as `eu-central-1`. */
  readonly region: string;
  readonly nearest: ObjectLocation;
  readonly matches: boolean;
}

/** Compares `OBJECT_LOCATION` with the region in a Neon URL. `undefined` for any other database. */
export function compareRegions({ DATABASE_URL = "", OBJECT_LOCATION }: Variables): RegionMatch | undefined {
  const region = URL.parse(DATABASE_URL)?.hostname.match(/\.([\w-]+)\.(?:aws|azure)\.neon\.tech$/)?.[1];
  const nearest = NEAREST_LOCATIONS.find(([pattern]) => pattern.test(region ?? ""))?.[1];
  if (!region || !nearest) return undefined;
  const location = schema.shape.OBJECT_LOCATION.safeParse(OBJECT_LOCATION).data;
  return { region, nearest, matches: (location === "sam" ? "enam" : location) === nearest };
}

/** For `init`: sets `OBJECT_LOCATION` to match the database, unless the operator has chosen one. */
export function chooseObjectLocation({ variables }: Project): void {
  const comparison = compareRegions(variables);
  if (!comparison || comparison.matches || variables.OBJECT_LOCATION) return;
  variables.OBJECT_LOCATION = comparison.nearest;
  if (comparison.nearest !== "apac") return;
  warn(
    "In the apac location, Cloudflare may create objects in Hong Kong, where Gemini refuses requests.",
    "If you plan to use Gemini, create the Neon project in another region before the first deploy.",
  );
}

/** Objects never move, so a first deploy stops if they would end up far from the database merely by default. */
export function checkRegions({ variables, file }: Project, { isFirstDeploy = false } = {}): void {
  const comparison = compareRegions(variables);
  if (!comparison) return;
  const { region, nearest, matches } = comparison;
  const location = variables.OBJECT_LOCATION ?? schema.shape.OBJECT_LOCATION.parse(undefined);
  if (matches) {
    done(`Region: OBJECT_LOCATION is ${location}, near the database in ${region}`);
    return;
  }
  const problem = `Region: OBJECT_LOCATION is ${location} but the database is in ${region}, so every query is slower.`;
  const timing = isFirstDeploy
    ? "Do it before the first deploy, because Cloudflare never moves an object."
    : "Objects that already exist stay where they are.";
  const fix = `Set OBJECT_LOCATION=${nearest} in ${file}, or use a Neon project near ${location}. ${timing}`;
  if (isFirstDeploy && !variables.OBJECT_LOCATION) {
    throw new OperatorError(problem, `${fix} To deploy anyway, set OBJECT_LOCATION=${location}.`);
  }
  warn(problem, fix);
}
