/** A Durable Object's own storage. It is synchronous, so a read and the write after it cannot interleave. */
export interface ObjectStorage {
  get(slot: string, key: string): string | undefined;
  list(slot: string): { key: string; value: string }[];
  set(slot: string, key: string, value: string, expiresAt: number | undefined): void;
  delete(slot: string, key: string): void;
}
