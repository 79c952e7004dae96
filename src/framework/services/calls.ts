export type ProcedureResult =
  | { readonly value: unknown }
  | { readonly failure: string; readonly isRefusal: boolean; readonly isTransient?: boolean };

/** Calls a procedure in a server's object. Use it through `procedure`. */
export type CallGuild = (guildId: string, name: string, input: unknown) => Promise<ProcedureResult>;

/** Calls a procedure in a shared object. Use it through `sharedProcedure`. */
export type CallShared = (object: string, name: string, input: unknown) => Promise<ProcedureResult>;
