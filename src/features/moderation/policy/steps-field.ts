import { TextInputStyle } from "discord-api-types/v10";
import { field } from "edgewise";
import { assertActorHasPermissions } from "edgewise/members";
import * as z from "zod";
import { parseSteps } from "./parse-steps.ts";
import {
  describeCondition,
  describePunishment,
  escalationStep,
  formatStep,
  maxSteps,
  permissionByAction,
} from "./steps.ts";

export const stepsField = field.custom(z.array(escalationStep).max(maxSteps, "You can add up to 10 steps."), {
  label: "Steps",
  hint: "One per line: a number of warnings, an optional period, and a timeout, kick or ban",
  placeholder: "3 warnings in 7 days: timeout 1d",
  style: TextInputStyle.Paragraph,
  length: { max: 1000 },
  parse: parseSteps,
  format: (steps) => steps.map(formatStep).join("\n"),
  show: (steps, t) => steps.map((step) => `${describeCondition(t, step)} → ${describePunishment(t, step)}`).join("; "),
  /** A step lets warnings cause its punishment, so whoever adds one must be able to give that punishment. */
  async inspect(steps, { fetchHierarchy, actor, saved = [] }) {
    const added = steps.filter((step) => !saved.some((old) => formatStep(old) === formatStep(step)));
    if (!actor || added.length === 0) return;
    const needed = new Set(added.map(({ action }) => permissionByAction[action]));
    assertActorHasPermissions(await fetchHierarchy(), actor, [...needed]);
  },
});
