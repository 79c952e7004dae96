import { plainLine, UserError } from "edgewise";

/**
 * Matches a string, which is kept, or something that editors and chats add: a code fence, a comment or unusual
 * whitespace.
 */
const stringOrDecoration = /("(?:\\.|[^"\\])*"?)|```\w*|\/\/.*|[\s\u200b]/g;
const stringOrTrailingComma = /("(?:\\.|[^"\\])*"?)|,(?=\s*[\]}])/g;

/** Parses JSON leniently, since it is often copied from a message or a web page. */
export function parsePastedJson(text: string): unknown {
  const broken = text.split("\n").findIndex((line) => line.includes("\ufffd"));
  if (broken !== -1) {
    throw new UserError(
      "Line {line} contains a character that couldn't be read. Save the file as UTF-8 and try again.",
      { line: broken + 1 },
    );
  }
  const json = text
    .replace(stringOrDecoration, (found, string) => string ?? (found === "\n" ? found : " "))
    .replace(stringOrTrailingComma, "$1");
  try {
    return JSON.parse(json);
  } catch (error) {
    if (/[{,:[]\s*[“”„]/.test(json))
      throw new UserError('The JSON contains curly quotes. Replace them with straight ones (").');
    const reason = plainLine(error instanceof Error ? error.message : "");
    throw new UserError("That isn't valid JSON. Fix this error and try again: {reason}", { reason });
  }
}
