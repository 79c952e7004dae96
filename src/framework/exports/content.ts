export { alertChannelField, publishField } from "../replies/posting-fields.ts";
export type { SharedProcedure } from "../requests/shared-procedure.ts";
export { cachedList, type ListItem } from "../storage/cached-list.ts";
export { urlVariable } from "../variables/url.ts";
