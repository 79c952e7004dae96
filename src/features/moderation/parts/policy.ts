import type { Feature } from "edgewise";
import { limitSettings, staffSettings } from "../policy/settings.ts";

export const policyPart: Partial<Feature> = { settings: [staffSettings, limitSettings] };
