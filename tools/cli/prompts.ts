import { confirm, multiselect, password } from "@clack/prompts";
import { OperatorError } from "../operator-error.ts";

/** Some CI services provide a terminal, but nobody is there to answer. */
export function hasTerminal(): boolean {
  const isCi = /^(true|1)$/i.test(process.env.CI ?? "");
  return process.stdin.isTTY && process.stdout.isTTY && !isCi;
}

async function exitIfCancelled<Answer>(prompt: Promise<Answer | symbol>): Promise<Answer> {
  const answer = await prompt;
  if (typeof answer === "symbol") process.exit(130);
  return answer;
}

export interface SecretPrompt {
  readonly what: string;
  /** Where to copy it from. */
  readonly where: string;
  readonly flag: string;
  /** Returns what is wrong with an answer, in which case the prompt is repeated. */
  findProblem(text: string): string | undefined;
}

export function askSecret({ what, where, flag, findProblem }: SecretPrompt): Promise<string> {
  if (!hasTerminal()) {
    throw new OperatorError(
      `The ${what} is missing, and there's no terminal to prompt for it.`,
      `Pass it with ${flag}.`,
    );
  }
  return exitIfCancelled<string>(
    password({
      message: `Paste the ${what} (from ${where})`,
      clearOnError: true,
      validate: (text) => (text?.trim() ? findProblem(text) : "This is required"),
    }),
  );
}

/** The answer is hidden, since any variable may be a secret. Check `hasTerminal` before calling it. */
export function askVariable(
  name: string,
  description: string,
  findProblem: SecretPrompt["findProblem"],
): Promise<string> {
  const message = `Enter ${name} (${description})`;
  return exitIfCancelled<string>(password({ message, clearOnError: true, validate: (text = "") => findProblem(text) }));
}

/** Shows a multiple-choice prompt with nothing selected. Check `hasTerminal` before calling it. */
export function askMultipleChoice(message: string, options: { value: string; label: string }[]): Promise<string[]> {
  return exitIfCancelled<string[]>(multiselect({ message, options, required: false }));
}

export async function requireConsent(question: string): Promise<void> {
  if (!hasTerminal())
    throw new OperatorError(
      `This needs confirmation, but there's no terminal to ask in: ${question}`,
      "Pass --yes to confirm.",
    );
  const agreed = await exitIfCancelled<boolean>(confirm({ message: question, initialValue: false }));
  if (!agreed)
    throw new OperatorError("Canceled. Nothing was changed.", "To go ahead, run the command again and answer Yes.");
}
