import { type ESTree, parseSync, Visitor } from "rolldown/utils";
import type { Source } from "./source.ts";

/** An error's text is extracted where the error is thrown. */
const errorMessage = "error.message";
/** In a comment on the line above a computed layout, this says that its texts are extracted from other declarations. */
const declaredMarker = "@declared-texts";

/** Discord's limit for a text that is the value of such a property: of a button, a menu or an embed. */
const limits: Readonly<Record<string, number>> = { label: 80, placeholder: 150, title: 256, name: 256 };
/** zod's checks that take a message second. */
const checks = ["refine", "regex", "min", "max"];

export interface Findings {
  readonly sources: Source[];
  /** Each computed source that cannot be followed, with its place. */
  readonly refusals: string[];
}

/** The texts that one file, named from `root`, gives to `t`, `t.plural`, `UserError` and the checks of its forms. */
export function extractFromFile(path: string, code: string, root = "src"): Findings {
  const { program, errors } = parseSync(path, code);
  if (errors[0]) throw new Error(`${path}: ${errors[0].message}`);
  const findings: Findings = { sources: [], refusals: [] };
  const part = /^features\/([^/]+)\//.exec(path)?.[1] ?? "framework";
  const limitByNode = new Map<ESTree.Node, number | undefined>();
  const getCode = ({ start, end }: ESTree.Span): string => code.slice(start, end);
  const hasForms = /\bfield\s*\.\w+\(/.test(code);

  const refuse = (node: ESTree.Span, what = getCode(node)): void => {
    const line = code.slice(0, node.start).split("\n").length;
    if (what === errorMessage || code.split("\n")[line - 2]?.includes(declaredMarker)) return;
    findings.refusals.push(
      `${root}/${path}:${line}: Cannot extract ${what}. Pass the whole text as a literal, or use t.declared for text from a declaration.`,
    );
  };
  const take = (node: ESTree.Node | undefined, limit?: number): void => {
    if (!node) return;
    const text = getLiteral(node);
    if (text !== undefined) findings.sources.push({ text, limit, part });
    else if (node.type === "ConditionalExpression")
      for (const one of [node.consequent, node.alternate]) take(one, limit);
    else refuse(node);
  };

  new Visitor({
    Property(node) {
      const { key, value } = node;
      const branches = value.type === "ConditionalExpression" ? [value.consequent, value.alternate] : [value];
      for (const branch of branches) limitByNode.set(branch, limits[getCode(key)]);
      // Only a form whose layout is an object can be read without a context.
      if (getCode(key) === "layout" && value.type.endsWith("FunctionExpression")) refuse(node, "layout");
    },
    VariableDeclarator({ id, init }) {
      // The name of an outside service, with which an `UpstreamError`'s advice begins.
      if (getCode(id) === "service" && init?.type === "Literal") take(init);
    },
    NewExpression(node) {
      if (["UserError", "ProcedureFailure"].includes(getCode(node.callee))) take(node.arguments[0]);
    },
    CallExpression(node) {
      const callee = getCode(node.callee).replace(/\s/g, "");
      const [first, second, third] = node.arguments;
      if (isT(callee)) take(first, limitByNode.get(node));
      else if (/(^|\.)t\.plural$/.test(callee)) {
        const [one, text] = [second, third].map(getLiteral);
        if (one === undefined || text === undefined) refuse(node);
        else findings.sources.push({ text, one, part, limit: limitByNode.get(node) });
      } else if (hasForms && checks.some((check) => callee.endsWith(`.${check}`)) && !callee.startsWith("Math.")) {
        take(getMessageArgument(second));
      } else if (first && isT(getCode(first)) && /\.(map|flatMap)$/.test(callee)) refuse(node);
    },
  }).visit(program);
  return findings;
}

function isT(code: string): boolean {
  return /(^|\.)t$/.test(code);
}

function getLiteral(node: ESTree.Node | undefined): string | undefined {
  if (node?.type === "Literal" && typeof node.value === "string") return node.value;
  if (node?.type !== "TemplateLiteral" || node.expressions.length > 0) return undefined;
  return node.quasis[0]?.value.cooked ?? undefined;
}

function getMessageArgument(argument: ESTree.Node | undefined): ESTree.Node | undefined {
  if (argument?.type !== "ObjectExpression") return argument;
  const properties = argument.properties.filter((property) => property.type === "Property");
  return properties.find(({ key }) => key.type === "Identifier" && ["error", "message"].includes(key.name))?.value;
}
