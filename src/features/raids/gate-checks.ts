import { createdAt, day, type Person, plain } from "edgewise";
import { compileWordList, prepareForSearch, splitWordList } from "edgewise/text";
import type { GateAction, GateSettings } from "./settings.ts";

const mildestFirst: readonly GateAction[] = ["off", "alert", "timeout", "kick", "ban"];
const defaultTimeout = day;

export interface Verdict {
  /** The harshest action among the failed checks. */
  readonly action: Exclude<GateAction, "off">;
  readonly failed: readonly Check[];
  /** When the account will be old enough, if it isn't yet. */
  readonly oldEnoughAt?: number;
  /** The length of a timeout or tempban. */
  readonly duration?: number;
}

export type Check = "age" | "avatar" | "name";

/** Returns `undefined` for someone who passes the gate at this time. */
export function checkAtGate(settings: GateSettings, user: Person, time: number): Verdict | undefined {
  const oldEnoughAt = createdAt(user.id) + (settings.minAge ?? 0);
  const checks = [
    { check: "age", action: settings.ageAction, fails: settings.minAge !== undefined && time < oldEnoughAt },
    { check: "avatar", action: settings.avatarAction, fails: !user.avatar },
    { check: "name", action: settings.nameAction, fails: hasBlockedName(settings, user) },
  ] as const;
  const failures = checks.filter(({ action, fails }) => fails && action !== "off");
  const action = mildestFirst.findLast((each) => failures.some((failure) => failure.action === each));
  if (!action || action === "off") return undefined;

  const lengths = failures
    .filter((failure) => failure.action === action)
    .map(({ check }) => {
      if (check === "age") return oldEnoughAt - time;
      return action === "timeout" ? defaultTimeout : Number.POSITIVE_INFINITY;
    });
  const length = Math.max(...lengths);
  const failed = failures.map(({ check }) => check);
  return {
    action,
    failed,
    oldEnoughAt: failed.includes("age") ? oldEnoughAt : undefined,
    duration: (action === "timeout" || action === "ban") && Number.isFinite(length) ? length : undefined,
  };
}

function hasBlockedName({ names }: GateSettings, { username, global_name }: Person): boolean {
  if (!names) return false;
  const findMatch = compileWordList(splitWordList(names));
  // Names aren't markdown, so their underscores and asterisks are escaped.
  return [username, global_name].some((name) => name && findMatch(prepareForSearch(plain(name))) !== undefined);
}
