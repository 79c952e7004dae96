import { existsSync, globSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import { type ESTree, parseSync, Visitor } from "rolldown/utils";

/** Lists everything that the code in an installed package refers to, but that the package neither has nor depends on. */
export function findMissingReferences(root: string): string[] {
  const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const packages = [manifest.name, ...Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies })];

  function isProvided(specifier: string, file: string): boolean {
    if (specifier.startsWith(".")) return existsSync(join(root, dirname(file), specifier));
    if (specifier.startsWith("#")) return specifier in manifest.imports;
    if (specifier.startsWith("cloudflare:") || isBuiltin(specifier)) return true;
    return packages.some((name) => specifier === name || specifier.startsWith(`${name}/`));
  }

  const files = globSync("**/*.{js,ts,tsx}", { cwd: root, exclude: ["dist", "node_modules"] });
  return files.flatMap((file) => {
    const { imports, paths } = listReferences(file, readFileSync(join(root, file), "utf8"));
    const missing = [
      ...imports.filter((specifier) => !isProvided(specifier, file)),
      ...paths.filter((path) => !existsSync(join(root, path))),
    ];
    return missing.map((reference) => `${file}: ${reference}`);
  });
}

/** Finds a file's imports, and the paths that it passes to `packagePath`. */
function listReferences(file: string, code: string): { imports: string[]; paths: string[] } {
  const [imports, paths]: [string[], string[]] = [[], []];
  const add = (list: string[], node: ESTree.Node | null | undefined): void => {
    if (node?.type === "Literal") list.push(String(node.value));
  };
  const addSource = ({ source }: { source: ESTree.Node | null }): void => add(imports, source);
  new Visitor({
    ImportDeclaration: addSource,
    ImportExpression: addSource,
    ExportAllDeclaration: addSource,
    ExportNamedDeclaration: addSource,
    CallExpression({ callee, arguments: [first] }): void {
      if (callee.type === "Identifier" && callee.name === "packagePath") add(paths, first);
    },
  }).visit(parseSync(file, code).program);
  return { imports, paths };
}
