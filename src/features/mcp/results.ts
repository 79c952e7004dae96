/** A tool's result in two forms: text for a model, and JSON for a program. */
export interface ToolResult {
  readonly text: string;
  readonly data: Record<string, unknown>;
}

/** A part of a result's line. It's left out if it's falsy. */
type Field = string | false | null | undefined;

/** Builds the results of the tools that return one kind of item. */
export interface ResultFormat<Item> {
  /** `verb` says what was done to the item, such as "Created". */
  one(item: Item, verb?: string): ToolResult;
  list(items: readonly Item[]): ToolResult;
}

/** Declares how one kind of item appears in results: as JSON under `kind` or its plural, and as a line of text. */
export function resultFormat<Item, Data>(
  kind: string,
  toData: (item: Item) => Data,
  toFields: (data: Data) => Field[],
): ResultFormat<Item> {
  const formatLine = (data: Data): string => toFields(data).filter(Boolean).join(" | ");
  return {
    one(item, verb) {
      const data = toData(item);
      return { text: verb ? `${verb} ${formatLine(data)}` : formatLine(data), data: { [kind]: data } };
    },
    list(items) {
      const data = items.map(toData);
      return { text: data.map(formatLine).join("\n") || `No ${kind}s.`, data: { [`${kind}s`]: data } };
    },
  };
}

export function extendResult({ text, data }: ToolResult, lines: readonly string[], more: object): ToolResult {
  return { text: [text, ...lines].join("\n"), data: { ...data, ...more } };
}

/** Says how to get the next page, unless `value` is `undefined` because this is the last one. */
export function withNextPage(result: ToolResult, parameter: string, value: string | number | undefined): ToolResult {
  if (value === undefined) return result;
  const hint = `There may be more results. Call again with ${parameter}=${value}.`;
  return extendResult(result, [hint], { [`next_${parameter}`]: value });
}
