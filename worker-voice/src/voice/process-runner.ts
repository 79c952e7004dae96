import { type ChildProcess, spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { MusicError } from "./media.ts";

/**
 * Child processes inherit only these. That excludes our secrets, `no_proxy`, and `NODE_CHANNEL_*`, which would crash
 * the Node process that yt-dlp starts.
 */
const INHERITED = /^(PATH(EXT)?|HOME|USERPROFILE|SYSTEMROOT|TE?MP(DIR)?|LANG|LC_\w+|XDG_\w+|SSL_CERT_\w+)$/i;
const MAX_OUTPUT_BYTES = 32 * 2 ** 20;
const KEPT_ERROR_LENGTH = 8_000;

type Program = "yt-dlp" | "ffmpeg" | "ffprobe";

export interface Exit {
  ok: boolean;
  stderr: string;
}

export interface RunningProcess {
  stdout: Readable;
  /** Rejects only if the program is not installed. */
  exit: Promise<Exit>;
}

/** Runs yt-dlp and ffmpeg without a shell and through the proxy, and makes sure that no process is left behind. */
export class ProcessRunner {
  readonly #env: NodeJS.ProcessEnv;
  /** The running processes, each with its temporary folder if it has one. */
  readonly #children = new Map<ChildProcess, string | undefined>();

  /** With no proxy, programs connect directly, so they must not be given anything that a member typed. */
  constructor(proxy?: string) {
    const inherited = Object.entries(process.env).filter(([name]) => INHERITED.test(name));
    // Unlike `--proxy`, these also apply when an old yt-dlp is redirected to FTP.
    const proxies = { http_proxy: proxy, https_proxy: proxy, ftp_proxy: proxy, all_proxy: proxy };
    this.#env = { ...Object.fromEntries(inherited), ...proxies };
    process.on("exit", this.close);
  }

  readonly close = (): void => {
    process.off("exit", this.close);
    for (const child of this.#children.keys()) {
      kill(child);
      this.#cleanUp(child);
    }
  };

  start(program: Program, args: readonly string[], signal: AbortSignal): RunningProcess {
    signal.throwIfAborted();
    // Use a separate process group, so that killing the program also kills its children.
    const detached = process.platform !== "win32";
    // The standalone yt-dlp unpacks itself into a temporary folder on every run, and leaves that behind when killed.
    const folder = program === "yt-dlp" ? createTempFolder() : undefined;
    const env = folder ? { ...this.#env, TMPDIR: folder } : this.#env;
    const child = spawn(program, args, { env, stdio: ["ignore", "pipe", "pipe"], detached });
    const abort = (): void => {
      kill(child);
      child.stdout.destroy();
    };
    signal.addEventListener("abort", abort);
    child.once("exit", () => kill(child));
    this.#children.set(child, folder);

    let stderr = "";
    child.stderr.on("data", (chunk) => {
      stderr = (stderr + chunk).slice(-KEPT_ERROR_LENGTH);
    });
    const exit = new Promise<Exit>((resolve, reject) => {
      child.on("error", ({ message }) =>
        reject(new MusicError(program === "yt-dlp" ? "no-yt-dlp" : "no-ffmpeg", message)),
      );
      child.on("close", (code) => {
        signal.removeEventListener("abort", abort);
        resolve({ ok: code === 0, stderr });
      });
    });
    exit.catch(() => {}).finally(() => this.#cleanUp(child));
    return { stdout: child.stdout, exit };
  }

  /** Runs the program until it exits or the deadline passes. */
  async run(program: Program, args: readonly string[], deadline: AbortSignal): Promise<Exit & { stdout: string }> {
    const timeout = new MusicError("timeout", `${program} took too long`);
    if (deadline.aborted) throw timeout;
    const overflow = new AbortController();
    const { stdout, exit } = this.start(program, args, AbortSignal.any([deadline, overflow.signal]));
    const chunks: Buffer[] = [];
    let size = 0;
    stdout.on("data", (chunk: Buffer) => {
      chunks.push(chunk);
      size += chunk.length;
      if (size > MAX_OUTPUT_BYTES) overflow.abort();
    });
    const ended = await exit;
    if (deadline.aborted) throw timeout;
    return { ...ended, stdout: Buffer.concat(chunks).toString() };
  }

  #cleanUp(child: ChildProcess): void {
    const folder = this.#children.get(child);
    this.#children.delete(child);
    try {
      if (folder) rmSync(folder, { recursive: true, force: true });
    } catch {
      // A process that is still dying can write to it. A leftover folder is no reason to stop the companion.
    }
  }
}

function createTempFolder(): string | undefined {
  try {
    return mkdtempSync(join(tmpdir(), "edgewise-yt-dlp-"));
  } catch {
    // Other builds of yt-dlp run on a read-only file system too.
    return undefined;
  }
}

function kill(child: ChildProcess): void {
  try {
    if (child.pid) process.kill(-child.pid, "SIGKILL");
  } catch {
    // The group is gone already, or this is Windows, which has none.
    child.kill("SIGKILL");
  }
}
