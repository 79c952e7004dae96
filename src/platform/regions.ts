/** Cloudflare's location hints for Durable Objects. */
export const objectLocations = ["wnam", "enam", "sam", "weur", "eeur", "apac", "oc", "afr", "me"] as const;

export type ObjectLocation = (typeof objectLocations)[number];

/** The Durable Object location nearest to each Neon region. Cloudflare creates no objects in South America. */
const nearestLocations: readonly (readonly [region: RegExp, ObjectLocation])[] = [
  [/^(us-east-\d|eastus\d|sa-east-\d)$/, "enam"],
  [/^(us-west-\d|westus\d)$/, "wnam"],
  [/^(eu-(west|central)-\d|gwc)$/, "weur"],
  [/^ap-southeast-2$/, "oc"],
  [/^ap-southeast-1$/, "apac"],
];

/**
 * Returns the region in a Neon URL, such as `eu-central-1`, and the nearest location, or `undefined` for other hosts.
 */
export function locateDatabase(url = ""): { region: string; nearest: ObjectLocation } | undefined {
  const region = URL.parse(url)?.hostname.match(/\.([\w-]+)\.(?:aws|azure)\.neon\.tech$/)?.[1];
  const nearest = nearestLocations.find(([pattern]) => pattern.test(region ?? ""))?.[1];
  return region && nearest ? { region, nearest } : undefined;
}
