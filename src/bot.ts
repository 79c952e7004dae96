import { defineBot } from "edgewise";
import { builtInFeatures } from "edgewise/features";

/** The bot that runs when there is no `edgewise.config.ts`. */
export const bot = defineBot({ features: builtInFeatures });

/** @alias for "#config", which imports the default export. */
export default bot;
