import { toStorableText } from "../../platform/text/storable.ts";

/** A row of a Postgres index holds 2,704 bytes, which must also fit the server's ID and the name. */
const maxKeyBytes = 2_000;

const encoder = new TextEncoder();

/** Throws for a key that Postgres would reject or alter. It is written much later, when nobody can be told. */
export function assertStorableKey(name: string, key: string): void {
  if (toStorableText(key) !== key) {
    throw new RangeError(`A key of "${name}" has a NUL character or a lone surrogate. Clean it with toStorableText`);
  }
  if (encoder.encode(key).length > maxKeyBytes) {
    throw new RangeError(`A key of "${name}" is over ${maxKeyBytes} bytes. Shorten it with hashText`);
  }
}
