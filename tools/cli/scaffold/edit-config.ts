import { type ESTree, parseSync, Visitor } from "rolldown/utils";

/** Replaces the text from `start` to `end`. */
type Edit = readonly [start: number, end: number, text: string];

const parse = (source: string): ReturnType<typeof parseSync> => parseSync("edgewise.config.ts", source);

/** Every name that the config uses, so that a new import doesn't collide with one or hide it. */
export function listIdentifiers(source: string): string[] {
  const names: string[] = [];
  new Visitor({ Identifier: ({ name }) => void names.push(name) }).visit(parse(source).program);
  return names;
}

/**
 * Imports a feature and adds it to the end of the bot's `features`, keeping the file's comments and layout. Returns
 * `undefined` if it isn't clear where that list is.
 */
export function addFeatureToConfig(source: string, identifier: string, path: string): string | undefined {
  const { program, comments, errors } = parse(source);
  const property = errors.length === 0 ? findFeaturesProperty(program) : undefined;
  const lastImport = program.body.findLast((node) => node.type === "ImportDeclaration");
  if (!property || !lastImport) return undefined;

  const newline = source.includes("\r\n") ? "\r\n" : "\n";
  /** Moves past the comments that follow on the same line, so that they stay with what they describe. */
  const skipComments = (position: number): number =>
    comments.reduce(
      (at, { start, end }) => (start >= at && /^[ \t]*$/.test(source.slice(at, start)) ? end : at),
      position,
    );

  function addImport({ end, source: specifier }: ESTree.ImportDeclaration): Edit {
    const quote = source.charAt(specifier.start);
    const semicolon = source[end - 1] === ";" ? ";" : "";
    const at = skipComments(end);
    return [at, at, `${newline}import { ${identifier} } from ${quote}${path}${quote}${semicolon}`];
  }

  function addToArray({ start, end, elements }: ESTree.ArrayExpression): Edit[] {
    const last = elements.at(-1);
    if (!last) return [[start + 1, start + 1, identifier]];
    const indent = /\n([ \t]*)$/.exec(source.slice(start, last.start))?.[1];
    if (indent === undefined) return [[last.end, last.end, `, ${identifier}`]];
    const comma = /^\s*,/.exec(source.slice(last.end, end))?.[0];
    const at = skipComments(last.end + (comma?.length ?? 0));
    // A comma may also come after a comment. Adding the feature in front of it is then the simplest valid edit.
    if (!comma && /^\s*,/.test(source.slice(at, end))) return [[last.end, last.end, `, ${identifier}`]];
    const line: Edit = [at, at, `${newline}${indent}${identifier}${comma ? "," : ""}`];
    return comma ? [line] : [[last.end, last.end, ","], line];
  }

  function addToList({ value, shorthand }: ESTree.ObjectProperty): Edit[] {
    const list = unwrap(value);
    if (list.type === "ArrayExpression") return addToArray(list);
    // Any other list may be used elsewhere too, so it is copied instead of changed.
    const copy = `[...${source.slice(value.start, value.end)}, ${identifier}]`;
    return [[value.start, value.end, shorthand ? `features: ${copy}` : copy]];
  }

  const edits = [addImport(lastImport), ...addToList(property)].toSorted(([a], [b]) => a - b);
  const edited = edits.reduceRight(
    (text, [start, end, insert]) => text.slice(0, start) + insert + text.slice(end),
    source,
  );
  return parse(edited).errors.length === 0 ? edited : undefined;
}

/** Follows the default export to `defineBot({ features })`, through any top-level variables. */
function findFeaturesProperty({ body }: ESTree.Program): ESTree.ObjectProperty | undefined {
  const variables = body
    .map((node) => (node.type === "ExportNamedDeclaration" ? node.declaration : node))
    .flatMap((node) => (node?.type === "VariableDeclaration" && node.kind === "const" ? node.declarations : []));
  const resolve = (node: ESTree.Node | null | undefined): ESTree.Node | undefined => {
    const inner = node ? unwrap(node) : undefined;
    if (inner?.type !== "Identifier") return inner;
    const value = variables.find(({ id }) => id.type === "Identifier" && id.name === inner.name)?.init;
    return value ? unwrap(value) : undefined;
  };

  const call = resolve(body.find((node) => node.type === "ExportDefaultDeclaration")?.declaration);
  const options = call?.type === "CallExpression" ? resolve(call.arguments[0]) : undefined;
  if (options?.type !== "ObjectExpression") return undefined;
  return options.properties.findLast(isFeaturesProperty);
}

function isFeaturesProperty(node: ESTree.ObjectPropertyKind): node is ESTree.ObjectProperty {
  if (node.type !== "Property" || node.kind !== "init" || node.method) return false;
  const { key } = node;
  return (key.type === "Identifier" ? key.name : key.type === "Literal" && key.value) === "features";
}

/** Looks through parentheses, `as` and `satisfies`. */
function unwrap(node: ESTree.Node): ESTree.Node {
  const isWrapper =
    node.type === "ParenthesizedExpression" || node.type === "TSAsExpression" || node.type === "TSSatisfiesExpression";
  return isWrapper ? unwrap(node.expression) : node;
}
