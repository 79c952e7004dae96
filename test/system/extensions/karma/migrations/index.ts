// Written by `edgewise generate`. Don't edit this file.
import sql0 from "./0000_initial.ts";

export const migrations = [{ name: "0000_initial", sql: sql0 }];
