// `edgewise/rules`: what a feature needs to add its own blocks to automation rules.

export { action, type Block, type FilterContext, filter, type Plan } from "./blocks/block.ts";
export { type FeatureEvent, type FeatureTrigger, featureTrigger as trigger } from "./blocks/feature-trigger.ts";
export { channelTypes, input } from "./inputs.ts";
export type { Run } from "./run.ts";
export type { TriggerEvent } from "./trigger-event.ts";
