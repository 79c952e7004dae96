import { defineVariables, variableType } from "../../framework/index.ts";

/** Comma-separated `name=url` pairs. A URL without a path gets `/mcp`. */
const instanceList = variableType.text
  .transform((value) => value.split(",").filter((pair) => pair.trim() !== ""))
  .transform((pairs) => pairs.map((pair) => pair.match(/^\s*([\w.-]+)\s*=\s*(\S+)\s*$/) ?? []))
  .transform((pairs) => pairs.map(([, name = "", url = ""]) => ({ name: name.toLowerCase(), url })))
  .refine((all) => all.every(({ url }) => variableType.url.safeParse(url).success), {
    error: "must be name=address pairs separated by commas",
    abort: true,
  })
  .refine(
    (all) => new Set(["self", ...all.map(({ name }) => name)]).size > all.length,
    "must use each name once, and not self",
  )
  .transform((all) =>
    all.map(({ name, url }) => ({ name, url: new URL(new URL(url).pathname === "/" ? "/mcp" : url, url).href })),
  );

export const mcpVariables = defineVariables({
  MCP_AUTH_TOKEN: {
    description: "Bearer token for `/mcp`. Unset, the route is off",
    schema: variableType.text.optional(),
    secret: true,
    generate: true,
  },
  MCP_READ_ONLY: {
    description: "`true` leaves MCP only the tools that change nothing",
    schema: variableType.flag,
  },
  MCP_INSTANCES: {
    description: "Other bots that `/mcp` routes to, as `name=url,name=url`",
    schema: instanceList.optional(),
  },
});
