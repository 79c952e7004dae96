export interface Figure {
  name: string;
  value: number;
  unit: string;
}

/** For results with more than one column. The first row is the heading. */
export type Table = (string | number)[][];

/** The default export of each file in `benchmarks/`. It throws if the work that it timed was not done correctly. */
export type Benchmark = () => AsyncIterable<Figure | Table>;

export function format(value: string | number): string {
  return value.toLocaleString("en", { maximumSignificantDigits: 3 });
}

export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1] ?? Number.NaN;
}

export function median(values: readonly number[]): number {
  return percentile(values, 0.5);
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function times<T>(length: number, make: (index: number) => T): T[] {
  return Array.from({ length }, (_, index) => make(index));
}
