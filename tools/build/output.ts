/** Where `edgewise build` writes the Worker, relative to the bot's folder. */
export const OUTPUT_DIRECTORY = ".edgewise/worker";
export const ENTRY_MODULE = "index.js";
/** The `main` of a wrangler configuration that uploads that Worker. */
export const BUILT_ENTRY = `${OUTPUT_DIRECTORY}/${ENTRY_MODULE}`;
/** Re-exports the bot's config. A generated wrangler configuration points "#config" here, for when wrangler bundles. */
export const CONFIG_MODULE = ".edgewise/config.ts";

/** The files other than code that a Worker can import, and the type of module that each is uploaded as. */
export const ASSET_TYPES: Readonly<Record<string, "CompiledWasm" | "Data" | "Text">> = {
  ".wasm": "CompiledWasm",
  ".bin": "Data",
  ".ttf": "Data",
  ".txt": "Text",
  ".html": "Text",
  ".sql": "Text",
};
