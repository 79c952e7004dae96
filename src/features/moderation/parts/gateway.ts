import type { Feature } from "edgewise";

export const gatewayPart: Partial<Feature> = {};
