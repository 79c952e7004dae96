import { day, hour, minute, second } from "edgewise";
import type { Action, FilterId } from "./filters/types.ts";

export const presetLabels = { off: "Off", relaxed: "Relaxed", standard: "Standard", strict: "Strict" } as const;

export type Preset = keyof typeof presetLabels;

/** What an admin can choose for a filter, by the value that is saved. */
export const actions = {
  off: undefined,
  delete: { kind: "delete" },
  warn: { kind: "warn" },
  "timeout-10m": { kind: "timeout", duration: 10 * minute },
  "timeout-1h": { kind: "timeout", duration: hour },
  "timeout-1d": { kind: "timeout", duration: day },
  "timeout-1w": { kind: "timeout", duration: 7 * day },
  kick: { kind: "kick" },
  ban: { kind: "ban" },
} as const satisfies Record<string, Action | undefined>;

export type ActionChoice = keyof typeof actions;

/** Up to `count` are allowed in any `period` milliseconds. */
export interface Rate {
  readonly count: number;
  readonly period: number;
}

/** Each limit is the most that is allowed. */
export interface Limits {
  readonly messageRate: Rate;
  /** Copies of a message from one member. */
  readonly repeatRate: Rate;
  /** Accounts that post the same message. */
  readonly crowdRate: Rate;
  /** Different members and roles in one message. */
  readonly mentionLimit: number;
  /** Different members and roles across a member's messages. */
  readonly mentionRate: Rate;
  readonly capsPercent: number;
  readonly emojiLimit: number;
}

export interface PresetValues extends Limits {
  readonly actions: Readonly<Record<FilterId, ActionChoice>>;
}

const standard: PresetValues = {
  actions: {
    words: "delete",
    invites: "delete",
    links: "delete",
    rate: "timeout-10m",
    duplicates: "timeout-1h",
    mentions: "timeout-1h",
    caps: "off",
    emoji: "delete",
    names: "delete",
  },
  messageRate: { count: 8, period: 8 * second },
  repeatRate: { count: 3, period: minute },
  crowdRate: { count: 4, period: minute },
  mentionLimit: 15,
  mentionRate: { count: 25, period: 30 * second },
  capsPercent: 80,
  emojiLimit: 50,
};

const relaxed: PresetValues = {
  actions: {
    ...standard.actions,
    invites: "off",
    rate: "delete",
    duplicates: "timeout-10m",
    mentions: "timeout-10m",
    emoji: "off",
    names: "off",
  },
  messageRate: { count: 12, period: 8 * second },
  repeatRate: { count: 5, period: minute },
  crowdRate: { count: 8, period: minute },
  mentionLimit: 25,
  mentionRate: { count: 50, period: 30 * second },
  capsPercent: 90,
  emojiLimit: 100,
};

const strict: PresetValues = {
  actions: {
    ...standard.actions,
    words: "warn",
    invites: "warn",
    links: "warn",
    rate: "timeout-1h",
    duplicates: "timeout-1d",
    mentions: "timeout-1d",
    caps: "delete",
  },
  messageRate: { count: 6, period: 8 * second },
  repeatRate: { count: 2, period: minute },
  crowdRate: { count: 3, period: 2 * minute },
  mentionLimit: 6,
  mentionRate: { count: 12, period: 30 * second },
  capsPercent: 70,
  emojiLimit: 15,
};

export const presets: Readonly<Record<Exclude<Preset, "off">, PresetValues>> = { relaxed, standard, strict };
