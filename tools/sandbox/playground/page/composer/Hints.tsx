import type { VNode } from "preact";
import { Name } from "../ui/Avatar.tsx";
import { Icon, IconButton } from "../ui/Icon.tsx";
import { CircleAlert, X } from "../ui/icons.ts";
import { argumentAt } from "./complete.ts";
import { caret, files, line, problem, replyTo, text } from "./draft.ts";
import type { Line } from "./line.ts";

/** The strips above the message box: the command's options, the reply, the files and what is wrong. */
export function Hints(): VNode {
  return (
    <>
      {line.value ? <Signature line={line.value} /> : <Reply />}
      {files.value.map((file, index) => (
        <div class="hint" key={index}>
          <span class="grow">{file.name}</span>
          <IconButton
            icon={X}
            label={`Remove ${file.name}`}
            onClick={() => (files.value = files.value.toSpliced(index, 1))}
          />
        </div>
      ))}
      {problem.value && (
        <p class="hint error" role="alert">
          <Icon of={CircleAlert} />
          {problem.value}
        </p>
      )}
    </>
  );
}

function Signature({ line }: { line: Line }): VNode {
  const current = argumentAt(line, caret.value)?.option;
  return (
    <div class="hint signature">
      <strong>/{line.command.name}</strong>
      {line.command.options.map((option) => (
        <span key={option.name} class="chip" data-current={option === current}>
          {option.name}
          {!option.required && "?"}
        </span>
      ))}
      <span class="muted">{(current ?? line.command).description}</span>
    </div>
  );
}

function Reply(): VNode | null {
  if (!replyTo.value) return null;
  const { author } = replyTo.value;
  return (
    <div class="hint">
      <span class="grow">
        Replying to <Name id={author.id} fallback={author.username} />
      </span>
      <IconButton icon={X} label="Cancel reply" onClick={() => (replyTo.value = null)} />
    </div>
  );
}

/** An invisible copy of the text behind the box. It gives the box its height and each option its pill. */
export function Highlights(): VNode {
  const args = line.value?.args ?? [];
  return (
    <div class="highlights" aria-hidden="true">
      {args.map(({ start, end }, index) => [
        text.value.slice(args[index - 1]?.end ?? 0, start),
        <mark key={start}>{text.value.slice(start, end)}</mark>,
      ])}
      {`${text.value.slice(args.at(-1)?.end ?? 0)} `}
    </div>
  );
}
