export type ProcedureResult = { readonly value: unknown } | { readonly failure: string; readonly isRefusal: boolean };

/** How the Worker reaches a server's object. Use it through `procedure`. */
export type CallGuild = (guildId: string, name: string, input: unknown) => Promise<ProcedureResult>;

/** How any code reaches a shared object. Use it through `sharedProcedure`. */
export type CallShared = (object: string, name: string, input: unknown) => Promise<ProcedureResult>;
