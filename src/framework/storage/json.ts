import type * as z from "zod";

export interface SchemaOption<T> {
  /**
   * Checks each value as it is read. Add one when the stored shape changes: it can convert old values with `default`
   * or `transform`, and a value that it rejects counts as missing.
   */
  readonly schema?: z.ZodType<T>;
}

export function parseStored<T>(json: string | undefined, { schema }: SchemaOption<T>): T | undefined {
  if (json === undefined) return undefined;
  return schema ? schema.safeParse(JSON.parse(json)).data : JSON.parse(json);
}

export function parseStoredEntries<T>(
  rows: readonly { key: string; value: string }[],
  options: SchemaOption<T>,
): [key: string, value: T][] {
  return rows.flatMap(({ key, value: json }): [string, T][] => {
    const value = parseStored(json, options);
    return value === undefined ? [] : [[key, value]];
  });
}
