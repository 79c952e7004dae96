import { spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { Unstable_RawConfig as WranglerConfig } from "wrangler";
import { packagePath } from "./package.ts";

export type { WranglerConfig };

/** Keeps wrangler from calling home: for metrics, request metadata or a newer version. */
const OFFLINE = { CLOUDFLARE_CF_FETCH_ENABLED: "false", WRANGLER_SEND_METRICS: "false", WRANGLER_HIDE_BANNER: "true" };

/** A wrangler configuration file as written. wrangler takes a second to load, so it loads on first use. */
export async function readWranglerConfig(path: string): Promise<WranglerConfig> {
  const { experimental_readRawConfig } = await import("wrangler");
  return experimental_readRawConfig({ config: path }).rawConfig;
}

/** This release's wrangler.toml. */
export async function packageConfig(): Promise<WranglerConfig> {
  const { env: _environments, ...config } = await readWranglerConfig(packagePath("wrangler.toml"));
  return config;
}

export interface WranglerOptions {
  cwd: string;
  env?: Record<string, string>;
  /** Hands wrangler the terminal, so that it can ask the operator to log in. */
  interactive?: boolean;
}

export async function runWrangler(args: string[], options: WranglerOptions): Promise<{ ok: boolean; output: string }> {
  const home = dirname(createRequire(import.meta.url).resolve("wrangler/package.json"));
  const child = spawn(process.execPath, [join(home, "bin/wrangler.js"), ...args], {
    cwd: options.cwd,
    env: { ...OFFLINE, ...process.env, ...options.env },
    stdio: options.interactive ? "inherit" : ["ignore", "pipe", "pipe"],
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream?.setEncoding("utf8").on("data", (chunk: string) => {
      output += chunk;
    });
  }
  const stop = (): void => void child.kill();
  process.once("exit", stop);
  const [code] = await once(child, "close").finally(() => process.off("exit", stop));
  return { ok: code === 0, output: output.trim() };
}
