import { defineBot } from "edgewise";
import { builtInFeatures } from "edgewise/features";
import { karmaFeature } from "./karma/index.ts";

export default defineBot({ features: [...builtInFeatures, karmaFeature] });
