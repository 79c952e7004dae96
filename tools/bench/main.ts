import { readdir } from "node:fs/promises";
import { availableParallelism, cpus, loadavg, totalmem } from "node:os";
import { basename } from "node:path";
import { type Benchmark, type Figure, format, type Table } from "./benchmark.ts";

const directory = new URL("benchmarks/", import.meta.url);
const known = (await readdir(directory)).map((file) => basename(file, ".ts"));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : known;

const unknown = chosen.find((name) => !known.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${known.join(", ")}.`);
  process.exit(2);
}

function print([heading = [], ...rows]: Table): void {
  const line = (cells: Table[number]): string => `| ${cells.map(format).join(" | ")} |`;
  if (rows.length > 0)
    console.log([line(heading), `${"|---".repeat(heading.length)}|`, ...rows.map(line), ""].join("\n"));
}

async function report(name: string): Promise<void> {
  const { default: run }: { default: Benchmark } = await import(new URL(`${name}.ts`, directory).href);
  const [load, start] = [loadavg()[0]?.toFixed(1), performance.now()];
  const figures: Figure[] = [];
  for await (const result of run()) Array.isArray(result) ? print(result) : figures.push(result);
  const rows = figures.map(({ name, value, unit }) => [name, `${format(value)} ${unit}`.trim()]);
  print([["Figure", "Result"], ...rows]);
  const seconds = Math.round((performance.now() - start) / 1_000);
  console.log(`\`npm run bench -- ${name}\` took ${seconds} s, from a load average of ${load}.\n`);
}

const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(
  `Measured on ${availableParallelism()} cores of ${cpus()[0]?.model}, ${memory}, Node ${process.versions.node}.\n`,
);
for (const name of chosen) {
  console.log(`## ${name}\n`);
  // If one benchmark fails, the others still run.
  await report(name).catch((error: unknown) => {
    console.error(error);
    process.exitCode = 1;
  });
}
