export type { Config } from "../../platform/config.ts";
export { variableType } from "../../platform/variables.ts";
export { getToday, isTimeZone } from "../time/dates.ts";
export { defineVariables } from "../variables/define.ts";
export type * from "../variables/deprecated.ts";
