// DeepSeek's models sometimes write their tool calls into the text, in the markup that they were trained on:
// <｜DSML｜invoke name="skip"><｜DSML｜parameter name="count">2</｜DSML｜parameter></｜DSML｜invoke>

const tag = /<(\/?)[｜|]{1,2} ?DSML ?[｜|]{1,2} ?(\/?)(\w+)([^<>]{0,200})>/g;
/** The start of a tag, at the end of text that is still arriving or was cut off. */
const unfinishedTag = /<\/?[｜|]{1,2} ?(?:D|DS|DSM|DSML[^<>]{0,220})?$/;

export interface WrittenCall {
  readonly name: string;
  /** Every value is a string. A command's options parse numbers and booleans themselves. */
  readonly input: Record<string, string>;
}

/** Separates the calls from the prose around them. An invoke that is never closed makes no call. */
export function parseDsml(whole: string): { prose: string; calls: WrittenCall[] } {
  const text = whole.replace(unfinishedTag, "");
  const calls: WrittenCall[] = [];
  let prose = "";
  let invoke: { name: string; values: Map<string, string> } | undefined;
  let parameter: string | undefined;
  let position = 0;
  for (const match of text.matchAll(tag)) {
    const [markup, slashBefore, slashAfter, kind, attributes = ""] = match;
    const between = text.slice(position, match.index);
    position = match.index + markup.length;
    if (parameter !== undefined) invoke?.values.set(parameter, between.trim());
    else if (!invoke) prose += between;

    const isClosing = Boolean(slashBefore || slashAfter);
    const name = isClosing ? undefined : /\bname=["']([^"']*)["']/.exec(attributes)?.[1];
    parameter = kind === "parameter" ? name : undefined;
    if (kind !== "invoke") continue;
    if (isClosing && invoke) calls.push({ name: invoke.name, input: Object.fromEntries(invoke.values) });
    invoke = name === undefined ? undefined : { name, values: new Map() };
  }
  return { prose: parameter === undefined ? prose + text.slice(position) : prose, calls };
}
