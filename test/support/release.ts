import { execFile } from "node:child_process";
import { mkdir, mkdtemp, readFile, rm, symlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { packagePath } from "../../tools/package.ts";
import type { SandboxOptions } from "../../tools/sandbox/index.ts";

const run = promisify(execFile);

/** The last release. */
export const RELEASE = "8d577c1";

export interface Release extends AsyncDisposable {
  /** The folder that it was unpacked into. */
  root: string;
  /** Makes a sandbox run its Worker, with its migrations and commands. */
  sandboxOptions: SandboxOptions;
  /** The command that starts its CLI. */
  cli: string[];
  /** The entry point of its companion, with scripted tracks in place of yt-dlp and ffmpeg. */
  companion: string;
}

/** Unpacks a released commit from git history. It runs with today's dependencies. */
export async function checkOutRelease(commit: string): Promise<Release> {
  const scratch = await mkdtemp(join(tmpdir(), "edgewise-release-"));
  const [archive, root] = [join(scratch, "release.tar"), join(scratch, commit)];
  await run("git", ["archive", "--output", archive, commit], { cwd: packagePath("") }).catch((cause) => {
    throw new Error(`Release ${commit} is not in this clone. Run \`git fetch --unshallow\`.`, { cause });
  });
  await mkdir(root);
  await run("tar", ["-xf", archive, "-C", root]);
  await symlink(packagePath("node_modules"), join(root, "node_modules"));
  return {
    root,
    sandboxOptions: {
      entry: join(root, "src/index.ts"),
      migrations: join(root, "migrations"),
      commands: JSON.parse(await readFile(join(root, "commands.lock.json"), "utf8")),
    },
    cli: [process.execPath, join(root, "bin/edgewise.js")],
    companion: join(root, "tools/drill/scripted-companion.ts"),
    [Symbol.asyncDispose]: () => rm(scratch, { recursive: true, force: true }),
  };
}
