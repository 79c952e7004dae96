export interface Trace {
  /** The longest chain of finished calls to Discord and Postgres in which each began after the one before had ended. */
  chain: string[];
  /** The classes of the objects that were called, other than the server's own. */
  objects: string[];
}
