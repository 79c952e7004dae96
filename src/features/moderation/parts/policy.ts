import type { Feature } from "edgewise";

export const policyPart: Partial<Feature> = {};
