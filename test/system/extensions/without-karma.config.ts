import { defineBot } from "edgewise";
import { config, dashboard, rules, status } from "edgewise/features";

export default defineBot({ features: [config, status, rules, dashboard] });
