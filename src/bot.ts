import { dashboard } from "./dashboard/index.ts";
import { features } from "./features/index.ts";
import { schemas } from "./features/schemas.ts";
import { createBot } from "./framework/index.ts";

/** The bot as shipped. It is separate from `index.ts` so that the CLI can load it outside the Workers runtime. */
export const bot = createBot([...features, dashboard], schemas);
