import { trackDeclarations } from "../config/declarations.ts";
import { OperatorError } from "../operator-error.ts";
import { fail } from "./output.ts";
import { program } from "./program.ts";

// A closed terminal or pipe must not interrupt a restore or a shutdown.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

trackDeclarations();

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof OperatorError) fail(error);
  else if (error instanceof Error && "syscall" in error) {
    fail({
      message: error.message,
      fix: "Check that the path exists, that you have permission to access it, and that the disk isn't full.",
    });
  } else throw error;
}
