import { defineBot } from "edgewise";
import { builtInFeatures } from "edgewise/features";
import { suggestions } from "./features/suggestions/index.ts";

export default defineBot({ features: [...builtInFeatures, suggestions] });
