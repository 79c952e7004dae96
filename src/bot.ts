import { defineBot } from "edgewise";
import { builtInFeatures } from "edgewise/features";

/** The bot as shipped. It is separate from `index.ts` so that the CLI can load it outside the Workers runtime. */
export const bot = defineBot({ features: builtInFeatures });
