import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type ESTree, parseSync, Visitor } from "rolldown/utils";

/** A top-level declaration in one of the package's source files. */
export interface Declaration {
  readonly path: string;
  /** Its source without comments, function bodies or private members. Overloads are joined. */
  signature: string;
  /** The text of its doc comment, or "" if it has none. */
  readonly doc: string;
}

interface Reference {
  readonly path: string;
  readonly name: string;
}

interface Module {
  readonly declared: Map<string, Declaration>;
  readonly imported: Map<string, Reference>;
  readonly exported: Map<string, Reference>;
}

interface Span {
  readonly start: number;
  readonly end: number;
}

const modules = new Map<string, Module>();

/** Lists what a file exports by name, following each re-export to its declaration. */
export function listExports(path: string): Map<string, Declaration> {
  return new Map(
    [...readModule(path).exported].flatMap(([name, reference]) => {
      const declaration = resolve(reference);
      return declaration ? [[name, declaration]] : [];
    }),
  );
}

/** Lists the package's other types that a signature mentions, and the objects that it spreads or names. */
export function listDependencies({ path, signature }: Declaration): Declaration[] {
  const names = new Set(signature.replace(/"[^"\n]*"/g, "").match(/(?<![.\w]\.|\w)[A-Za-z_]\w*(?!\w|\??:)/g));
  return [...names].flatMap((name) => resolve({ path, name }) ?? []);
}

function resolve({ path, name }: Reference): Declaration | undefined {
  const { declared, imported, exported } = readModule(path);
  const next = imported.get(name) ?? exported.get(name);
  return declared.get(name) ?? (next && next.path !== path ? resolve(next) : undefined);
}

function readModule(path: string): Module {
  const module = modules.get(path) ?? parseModule(path);
  modules.set(path, module);
  return module;
}

function parseModule(path: string): Module {
  const source = readFileSync(path, "utf8");
  const { program, comments } = parseSync(path, source);
  const omitted = [...comments, ...listImplementations(program)].toSorted((a, b) => a.start - b.start);
  const module: Module = { declared: new Map(), imported: new Map(), exported: new Map() };

  for (const statement of program.body) {
    const from = "source" in statement ? statement.source?.value : undefined;
    if (from !== undefined && !/^\..*\.ts$/.test(from)) {
      for (const { exported } of statement.type === "ExportNamedDeclaration" ? statement.specifiers : []) {
        const name = getName(exported);
        module.declared.set(name, { path, signature: `${name} from "${from}"`, doc: `Re-exported from ${from}.` });
        module.exported.set(name, { path, name });
      }
      continue;
    }
    const origin = from === undefined ? path : join(dirname(path), from);
    for (const specifier of "specifiers" in statement ? statement.specifiers : []) {
      if (specifier.type === "ImportSpecifier") {
        module.imported.set(specifier.local.name, { path: origin, name: getName(specifier.imported) });
      } else if (specifier.type === "ExportSpecifier") {
        module.exported.set(getName(specifier.exported), { path: origin, name: getName(specifier.local) });
      }
    }

    const readDoc = (): string => {
      const comment = comments.findLast(({ end, value }) => end <= statement.start && value.startsWith("*"));
      const isAdjacent = comment && /^\s*(\/\/.*\s*)*$/.test(source.slice(comment.end, statement.start));
      return isAdjacent ? cleanDoc(comment.value) : "";
    };
    if (statement.type === "ExportAllDeclaration" && statement.exported) {
      const name = getName(statement.exported);
      const members = [...readModule(origin).exported.keys()].toSorted().join(", ");
      module.declared.set(name, { path, signature: `namespace ${name} { ${members} }`, doc: readDoc() });
      module.exported.set(name, { path, name });
    }

    const node = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
    const id = node?.type === "VariableDeclaration" ? node.declarations[0]?.id : node && "id" in node && node.id;
    if (!node || !id || id.type !== "Identifier") continue;
    if (node !== statement) module.exported.set(id.name, { path, name: id.name });
    const signature = readWithout(source, node, omitted);
    const overloaded = module.declared.get(id.name);
    if (overloaded) overloaded.signature += `\n${signature}`;
    else module.declared.set(id.name, { path, signature, doc: readDoc() });
  }
  return module;
}

function listImplementations(program: ESTree.Program): Span[] {
  const spans: Span[] = [];
  const addBody = ({ body }: { body: Span | null }): void => void (body && spans.push(body));
  const addIfPrivate = (member: Span & { key: { type: string } }): void =>
    void (member.key.type === "PrivateIdentifier" && spans.push(member));
  new Visitor({
    FunctionDeclaration: addBody,
    FunctionExpression: addBody,
    ArrowFunctionExpression: addBody,
    PropertyDefinition: addIfPrivate,
    MethodDefinition: addIfPrivate,
    // An annotation says all there is to say about a constant.
    VariableDeclarator: ({ id, init }) => void (init && id.typeAnnotation && spans.push({ ...init, start: id.end })),
  }).visit(program);
  return spans;
}

function readWithout(source: string, { start, end }: Span, omitted: readonly Span[]): string {
  let [text, position] = ["", start];
  for (const span of omitted) {
    if (span.start < position || span.end > end) continue;
    text += source.slice(position, span.start);
    position = span.end;
  }
  return (text + source.slice(position, end))
    .replace(/=>\s*(?=[,;)])/g, "=> …")
    .replace(/\s+\n/g, "\n")
    .trim();
}

function getName(node: ESTree.ModuleExportName): string {
  return node.type === "Identifier" ? node.name : node.value;
}

function cleanDoc(comment: string): string {
  return comment.replace(/^\s*\* ?/gm, "").trim();
}
