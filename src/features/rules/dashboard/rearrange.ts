import type { BotContext } from "../blocks/index.ts";
import { findBlock } from "../blocks/index.ts";
import { type BlockInstance, listBlocks, type Rule } from "../format.ts";
import { addBlock, moveBlock, parsePath, removeBlock } from "./draft.ts";
import type { BuilderState } from "./state.ts";

/** The element to focus next, and the announcement for screen readers. */
type Feedback = Pick<BuilderState, "focus" | "announcement">;

/** Applies an operation that adds, moves or removes a block. Other operations are ignored. */
export function rearrange(ctx: BotContext, rule: Rule, verb: string, words: string[], form: URLSearchParams): Feedback {
  const [subject = "", list = "", at] = words;
  const findPath = (instance: BlockInstance): string =>
    listBlocks(rule).find(([, each]) => each === instance)?.[0] ?? "";
  const announce = (instance: BlockInstance, done: string, tool?: string): Feedback => {
    const path = findPath(instance);
    const position = path === "trigger" ? "" : `, at position ${parsePath(path).index + 1}`;
    return {
      focus: tool ? `${tool}.${path}` : path,
      announcement: `${done} ${findBlock(ctx, instance.type)?.label}${position}.`,
    };
  };
  const from = parsePath(subject);
  if (verb === "pick" && !form.get(`pick.${subject}`))
    return { focus: `pick.${subject}`, announcement: "Choose a block first." };
  switch (verb) {
    case "add":
      return announce(list ? addBlock(ctx, rule, subject, list, Number(at)) : addBlock(ctx, rule, subject), "Added");
    case "pick":
      return announce(addBlock(ctx, rule, form.get(`pick.${subject}`) ?? "", subject), "Added");
    case "move":
      return announce(moveBlock(ctx, rule, subject, list, Number(at)), "Moved");
    case "up":
    case "down":
      return announce(moveBlock(ctx, rule, subject, from.list, from.index + (verb === "up" ? -1 : 2)), "Moved", verb);
    case "remove":
      removeBlock(rule, subject);
      return { focus: `stage.${subject.split(".")[0]}`, announcement: "Removed the block." };
    default:
      return {};
  }
}
