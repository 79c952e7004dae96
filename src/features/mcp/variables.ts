import { defineVariables, variableType } from "edgewise";

/** Comma-separated `name=url` pairs. A URL without a path gets `/mcp`. */
const instanceList = variableType.text
  .transform((value) => value.split(",").filter((pair) => pair.trim() !== ""))
  .transform((pairs) => pairs.map((pair) => pair.match(/^\s*([\w.-]+)\s*=\s*(\S+)\s*$/) ?? []))
  .transform((pairs) => pairs.map(([, name = "", url = ""]) => ({ name: name.toLowerCase(), url })))
  .refine((all) => all.every(({ url }) => variableType.url.safeParse(url).success), {
    error: "must be name=url pairs separated by commas",
    abort: true,
  })
  .refine(
    (all) => new Set(["self", ...all.map(({ name }) => name)]).size > all.length,
    "must use each name only once, and can't use the name self",
  )
  .transform((all) =>
    all.map(({ name, url }) => ({ name, url: new URL(new URL(url).pathname === "/" ? "/mcp" : url, url).href })),
  );

export const mcpVariables = defineVariables({
  MCP_AUTH_TOKEN: {
    description: "The bearer token for `/mcp`. If it isn't set, MCP is turned off",
    schema: variableType.text.optional(),
    secret: true,
    generate: true,
  },
  MCP_READ_ONLY: {
    description: "Set to `true` to limit MCP to tools that don't change anything",
    schema: variableType.flag,
  },
  MCP_INSTANCES: {
    description: "Other bots that `/mcp` can forward calls to, as `name=url,name=url`",
    schema: instanceList.optional(),
  },
});
