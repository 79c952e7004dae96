import type { Attachment, MemberContext } from "edgewise";
import { type CommandInput, findIdByName, listPrefixOptions, type Route } from "edgewise/commands";
import { bindArguments } from "./bind.ts";

/** Converts a prefix command's text and files to the input that the slash command would have had. */
export async function parseInput(
  ctx: MemberContext,
  { command }: Route,
  text: string,
  files: readonly Attachment[],
): Promise<CommandInput> {
  const options = listPrefixOptions(command);
  const values = new Map(
    await bindArguments(ctx.t, options, text, async ({ spec }, words) => {
      // Users put a link in angle brackets to suppress its preview.
      const raw =
        (await findIdByName(ctx, spec.registration.type, words)) ?? words.replace(/^<(https?:\/\/\S+)>$/i, "$1");
      await spec.parse(raw, ctx, {});
      return raw;
    }),
  );
  for (const [index, { name }] of options.filter(({ takes }) => takes === "file").entries()) {
    if (files[index]) values.set(name, files[index].id);
  }
  return { values, resolved: { attachments: Object.fromEntries(files.map((file) => [file.id, file])) } };
}
