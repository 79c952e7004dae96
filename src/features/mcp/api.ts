// `edgewise/mcp`: what a feature needs to add its own tools to the MCP server.

export type { ToolResult } from "./results.ts";
export { botTool, serverTool, type Tool } from "./tool.ts";
