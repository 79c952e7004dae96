import { type GuildContext, plainLine, type Translate } from "edgewise";
import type * as z from "zod";
import { findBlock } from "./blocks/index.ts";
import { type BlockPath, listBlocks, type Rule } from "./format.ts";

export interface Problem {
  readonly path: BlockPath;
  readonly field?: string;
  /** Discord markdown. */
  readonly message: string;
  /** A warning does not prevent saving. */
  readonly isWarning?: boolean;
}

export function filterErrors(problems: readonly Problem[]): Problem[] {
  return problems.filter(({ isWarning }) => !isWarning);
}

/** Formats one line per problem, starting with the block and field that it concerns. */
export function formatProblems(ctx: GuildContext, rule: Rule, problems: readonly Problem[]): string {
  const { t } = ctx;
  const instances = new Map(listBlocks(rule));
  const lines = problems.map(({ path, field, message }) => {
    const block = findBlock(ctx, instances.get(path)?.type ?? "");
    const labels = [block, block?.inputs.find(({ key }) => key === field)].flatMap((part) =>
      part ? t.declared(part.label) : [],
    );
    return labels.length > 0 ? `**${labels.join(" → ")}**: ${message}` : message;
  });
  return lines.join("\n");
}

export function describeIssue(t: Translate, issue: z.core.$ZodIssue): string {
  switch (issue.code) {
    case "too_small":
      return t("This is required.");
    case "too_big":
      return issue.origin === "string"
        ? t("Must be at most {most} characters long.", { most: Number(issue.maximum) })
        : t("You can add up to {most} of these.", { most: Number(issue.maximum) });
    case "unrecognized_keys":
      return t("Unknown field: {names}.", { names: { list: issue.keys.map(plainLine) } });
    case "invalid_value":
      return t("This must be {values}.", { values: issue.values.join(" | ") });
    case "invalid_format":
      return t("An ID can only contain digits.");
    default:
      if (issue.input === undefined) return t("This is required.");
      if (typeof issue.input === "number")
        return t("Put this ID in quotes. Otherwise, it's treated as a number and its last few digits are lost.");
      if (issue.code === "invalid_type" && issue.expected === "never") return t("These groups are nested too deeply.");
      return t("This value has the wrong type.");
  }
}
