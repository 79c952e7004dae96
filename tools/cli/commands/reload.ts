import { OperatorError } from "../../operator-error.ts";
import { done, warn } from "../output.ts";
import { formatCommand, type Project } from "../project.ts";
import { findWorker } from "../worker.ts";

export async function reload(project: Project, { url }: { url?: string }): Promise<void> {
  const worker = await findWorker(project, url);
  if (!worker) return warn("The bot isn't deployed, so there's no Worker to reload.");
  await worker.reload();
  done("The Worker has reloaded its settings and timers");
}

/** If the Worker can't be reached, the error explains that the change itself was saved. */
export async function reloadAfter(change: string, project: Project, options: { url?: string }): Promise<void> {
  await reload(project, options).catch((error: unknown) => {
    if (!(error instanceof OperatorError)) throw error;
    throw new OperatorError(
      `${change}, but the Worker couldn't be reloaded. ${error.message}`,
      `${error.fix} Then run ${formatCommand(project, "reload")}.`,
    );
  });
}
