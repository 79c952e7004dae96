import type { Feature } from "edgewise";

export const channelsPart: Partial<Feature> = {};
