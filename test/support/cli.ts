import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { parseDevVars, updateDevVars } from "../../tools/cli/dev-vars.ts";
import { packagePath } from "../../tools/package.ts";

export interface Outcome {
  code: number | null;
  /** Both streams, in the order written. */
  output: string;
}

export interface Running {
  child: ChildProcess;
  output(): string;
  finished: Promise<Outcome>;
}

/** The Node that npm was started with, before the project's own came first on the PATH. */
export const machineNode = process.env.npm_node_execpath ?? process.execPath;

/** A prompt to wait for, and the keys to type, which may depend on the output so far. */
type Answer = [prompt: string, keys: string | ((output: string) => string)];

type Environment = Record<string, string | undefined>;

/** An operator's empty folder, in which programs run with no terminal and none of this shell's secrets or logins. */
export class Folder {
  readonly path = realpathSync(mkdtempSync(join(tmpdir(), "edgewise-operator-")));
  readonly env: Environment;
  /** How to start the CLI. */
  command = [process.execPath, packagePath("bin/edgewise.js")];

  constructor(env: Environment = {}) {
    const { PATH, TMPDIR, NODE_COMPILE_CACHE } = process.env;
    this.env = { PATH, TMPDIR, NODE_COMPILE_CACHE, HOME: this.path, NO_COLOR: "1", ...env };
    onTestFinished(() => rmSync(this.path, { recursive: true, force: true }));
  }

  /** Starts a program in a process group of its own, which is killed when the test ends. */
  spawn([program = "", ...args]: string[], env: Environment = {}, { keepInputOpen = false } = {}): Running {
    const child = spawn(program, args, { cwd: this.path, env: { ...this.env, ...env }, detached: true });
    if (!keepInputOpen) child.stdin.end();
    let output = "";
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (chunk: string) => {
        output += chunk;
      });
    }
    onTestFinished(() => void signalGroup(child, "SIGKILL"));
    return { child, output: () => output, finished: once(child, "close").then(([code]) => ({ code, output })) };
  }

  edgewise(...args: string[]): Promise<Outcome> {
    return this.spawn([...this.command, ...args]).finished;
  }

  /** Runs the CLI in a pseudo-terminal from util-linux's `script`, and types each answer once its prompt appears. */
  async interactively(args: string[], answers: Answer[]): Promise<Outcome> {
    const line = [...this.command, ...args].map((word) => `'${word}'`).join(" ");
    const script = ["script", "--quiet", "--return", "--command", `stty cols 200 rows 50; ${line}`, "/dev/null"];
    const { child, output, finished } = this.spawn(script, {}, { keepInputOpen: true });
    let seen = 0;
    for (const [prompt, keys] of answers) {
      await vi.waitUntil(() => output().includes(prompt, seen) || child.exitCode !== null, { timeout: 120_000 });
      if (child.exitCode !== null) throw new Error(`The CLI never asked "${prompt}":\n${output()}`);
      seen = output().length;
      child.stdin?.write(typeof keys === "string" ? keys : keys(output()));
    }
    return finished;
  }

  /** Starts `edgewise dev` on a free port, and waits for the address that it prints. */
  async dev(...args: string[]): Promise<Running & { url: string }> {
    const running = this.spawn([...this.command, "dev", ...args], { PORT: "0" });
    const printed = (): string | undefined => running.output().match(/http:\/\/127\.0\.0\.1:\d+/)?.[0];
    await vi.waitUntil(() => printed() ?? running.child.exitCode !== null, { timeout: 120_000 });
    const url = printed();
    if (!url) throw new Error(`edgewise dev did not start:\n${running.output()}`);
    return { ...running, url };
  }

  read(file: string): string {
    return readFileSync(join(this.path, file), "utf8");
  }

  write(file: string, content: string | Uint8Array): void {
    mkdirSync(dirname(join(this.path, file)), { recursive: true });
    writeFileSync(join(this.path, file), content);
  }

  variables(file = ".dev.vars"): Record<string, string> {
    return parseDevVars(this.read(file));
  }

  setVariables(variables: Record<string, string>, file = ".dev.vars"): this {
    this.write(file, updateDevVars("", variables));
    return this;
  }
}

/** Signals a program and all that it started, as a terminal does. Returns whether any of them was running. */
export function signalGroup({ pid }: ChildProcess, signal: NodeJS.Signals | 0): boolean {
  try {
    return pid !== undefined && process.kill(-pid, signal);
  } catch {
    return false;
  }
}
