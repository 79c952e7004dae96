import { type BlockInstance, findBlock, listBlocks, type Rule } from "../../../features/rules/index.ts";
import { addBlock, moveBlock, placeOf, removeBlock } from "./draft.ts";
import type { Scene } from "./scene.ts";

/** The element to focus next, and the announcement for screen readers. */
type Feedback = Pick<Scene, "focus" | "said">;

/** Applies an operation that adds, moves or removes a block. Other operations are ignored. */
export function rearrange(rule: Rule, verb: string, words: string[], form: URLSearchParams): Feedback {
  const [subject = "", list = "", at] = words;
  const pathOf = (instance: BlockInstance): string => listBlocks(rule).find(([, each]) => each === instance)?.[0] ?? "";
  const tell = (instance: BlockInstance, done: string, tool?: string): Feedback => {
    const path = pathOf(instance);
    const position = path === "trigger" ? "" : `, at position ${placeOf(path).index + 1}`;
    return { focus: tool ? `${tool}.${path}` : path, said: `${done} ${findBlock(instance.type)?.label}${position}.` };
  };
  const from = placeOf(subject);
  if (verb === "pick" && !form.get(`pick.${subject}`))
    return { focus: `pick.${subject}`, said: "Choose a block first." };
  switch (verb) {
    case "add":
      return tell(list ? addBlock(rule, subject, list, Number(at)) : addBlock(rule, subject), "Added");
    case "pick":
      return tell(addBlock(rule, form.get(`pick.${subject}`) ?? "", subject), "Added");
    case "move":
      return tell(moveBlock(rule, subject, list, Number(at)), "Moved");
    case "up":
    case "down":
      return tell(moveBlock(rule, subject, from.list, from.index + (verb === "up" ? -1 : 2)), "Moved", verb);
    case "remove":
      removeBlock(rule, subject);
      return { focus: `stage.${subject.split(".")[0]}`, said: "Removed the block." };
    default:
      return {};
  }
}
