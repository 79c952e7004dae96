export interface List {
  readonly label: string;
  readonly path: string;
}

export const casesList: List = { label: "Cases", path: "/cases" };
export const tempbansList: List = { label: "Temporary bans", path: "/tempbans" };
