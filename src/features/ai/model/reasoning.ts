// Some models write their reasoning into the text, between tags such as <think> and </think>.

const names = "think|thinking|thought|reasoning";
/** Code comes first, so that an answer which shows such a tag in code keeps it. */
const codeOrReasoning = new RegExp(
  [
    "(?<code>```[^]*?(?:```|$)|`[^`\\n]*`)",
    `<(?<name>${names})>[^]*?</\\k<name>>\\s*`,
    // Reasoning that is still arriving, or was cut off.
    `(?<=^|\\n)[ \\t]*<(?:${names})>[^]*`,
    // Where the server's chat template writes the opening tag, the reply has only the closing one.
    // The answer may follow it directly. With a space or punctuation after it, the tag is part of a sentence.
    "(?<close></think>(?![ \\t]+\\S|[.,;:?!)'\"]))",
  ].join("|"),
  "gi",
);

/** The text without the model's reasoning. It works on a reply that is still arriving, too. */
export function removeReasoning(text: string): string {
  if (/^\s*<[a-z]{0,9}$/i.test(text)) return "";
  let answer = "";
  let position = 0;
  for (const match of text.matchAll(codeOrReasoning)) {
    const { code = "", close } = match.groups ?? {};
    answer = close ? "" : answer + text.slice(position, match.index) + code;
    position = match.index + match[0].length;
  }
  return answer + text.slice(position);
}
