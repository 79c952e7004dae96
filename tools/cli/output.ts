import { styleText } from "node:util";
import { unescapeMarkdown } from "../../src/framework/text/escape.ts";
import type { OperatorError } from "../operator-error.ts";

function indent(text: string): string {
  return text.replace(/^/gm, "  ");
}

export function step(title: string): void {
  console.log(styleText("bold", title));
}

export function done(text: string): void {
  console.log(`${styleText("green", "✓")} ${text}`);
}

export function detail(text: string): void {
  console.log(indent(text));
}

export function warn(problem: string, fix?: string): void {
  console.log(`${styleText("yellow", "!")} ${problem}`);
  if (fix) detail(`Fix: ${fix}`);
}

/** For a warning that must not end up in redirected output, such as an exported settings file. */
export function warnOnStderr(problem: string, fix?: string): void {
  console.error(`${styleText("yellow", "!", { stream: process.stderr })} ${problem}`);
  if (fix) console.error(indent(`Fix: ${fix}`));
}

/** Converts the Worker's markdown to plain text. Names are untrusted, so control characters are removed too. */
export function toTerminalText(markdown: string): string {
  return unescapeMarkdown(markdown).replace(/\p{Cc}/gu, " ");
}

export function printFailure({ message, fix }: Pick<OperatorError, "message" | "fix">): void {
  console.error(`${styleText("red", "✗", { stream: process.stderr })} ${message}\n${indent(`Fix: ${fix}`)}`);
}

/** Reports a failure and makes the process exit with 1. */
export function fail(failure: Pick<OperatorError, "message" | "fix">): void {
  printFailure(failure);
  process.exitCode = 1;
}

export function formatCount(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}
