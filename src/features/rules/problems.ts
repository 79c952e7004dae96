import type * as z from "zod";
import { plainLine, type Translate } from "../../framework/index.ts";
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
export function formatProblems(t: Translate, rule: Rule, problems: readonly Problem[]): string {
  const instances = new Map(listBlocks(rule));
  const lines = problems.map(({ path, field, message }) => {
    const block = findBlock(instances.get(path)?.type ?? "");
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
        ? t("Use at most {most} characters.", { most: Number(issue.maximum) })
        : t("Use at most {most} of these.", { most: Number(issue.maximum) });
    case "unrecognized_keys":
      return t("There is no field called {names}.", { names: { list: issue.keys.map(plainLine) } });
    case "invalid_value":
      return t("This must be {values}.", { values: issue.values.join(" | ") });
    case "invalid_format":
      return t("An id has only digits.");
    default:
      if (issue.input === undefined) return t("This is required.");
      if (typeof issue.input === "number") return t("Put this in quotes. An id loses digits as a number.");
      if (issue.code === "invalid_type" && issue.expected === "never") return t("Groups nest too deeply here.");
      return t("This is the wrong kind of value.");
  }
}
