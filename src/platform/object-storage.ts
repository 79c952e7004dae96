/** A Durable Object's own storage. It is synchronous, so no other code can run between a read and a write. */
export interface ObjectStorage {
  get(slot: string, key: string): string | undefined;
  list(slot: string): { key: string; value: string }[];
  set(slot: string, key: string, value: string, expiresAt: number | undefined): void;
  delete(slot: string, key: string): void;
}
