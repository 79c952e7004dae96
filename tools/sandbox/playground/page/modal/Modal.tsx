import { type APIComponentInLabel, ComponentType } from "discord-api-types/v10";
import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { modal, type ShownModal, send, uploadProblem } from "../api.ts";
import { Markdown } from "../markdown/Markdown.tsx";
import { Failure } from "../message/Notices.tsx";
import { Logo } from "../ui/Avatar.tsx";
import { answer, type Entered, initial } from "./entered.ts";
import { fieldProblem, listFields } from "./fields.ts";
import { Input } from "./Input.tsx";

export function Modal({ id, data, toAction }: ShownModal): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const [changes, setChanges] = useState<Map<string, Entered>>(new Map());
  const [tries, setTries] = useState(0);
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<string | null>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  useLayoutEffect(() => {
    dialog.current?.querySelector<HTMLElement>("[data-invalid=true] :is(input, textarea, button)")?.focus();
  }, [tries]);

  const inputs = data.components.flatMap(listFields).map(({ component }) => component);
  const entered = (input: APIComponentInLabel): Entered => changes.get(input.custom_id) ?? initial(input);
  function problem(input: APIComponentInLabel): string | null {
    const { text, files, values } = entered(input);
    return uploadProblem(files) ?? fieldProblem(input, text || [...values, ...files]);
  }

  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    setTries(tries + 1);
    if (busy || inputs.some(problem)) return;
    setBusy(true);
    const answers = Object.fromEntries(inputs.map((input) => [input.custom_id, answer(input, entered(input))]));
    const outcome = await send(toAction?.(answers) ?? { type: "submit", modalId: id, answers });
    setBusy(false);
    if (outcome.error) setError(outcome.error);
    else dialog.current?.close();
  }

  return (
    <dialog ref={dialog} class="modal" aria-labelledby="modal-title" onClose={() => (modal.value = null)}>
      <form noValidate onSubmit={submit}>
        <header>
          {!toAction && <Logo />}
          <h2 id="modal-title">{data.title}</h2>
        </header>
        <div class="modal-body">
          {data.components.map((block, index) =>
            block.type === ComponentType.TextDisplay ? (
              <Markdown key={index} text={block.content} />
            ) : (
              listFields(block).map((field) => {
                const input = field.component;
                return (
                  <Input
                    key={input.custom_id}
                    field={field}
                    entered={entered(input)}
                    problem={tries > 0 ? problem(input) : null}
                    onChange={(change) =>
                      setChanges(new Map(changes).set(input.custom_id, { ...entered(input), ...change }))
                    }
                  />
                );
              })
            ),
          )}
        </div>
        {error && <Failure title="Something went wrong. Try again." reason={error} />}
        <footer>
          <button type="button" class="button" onClick={() => dialog.current?.close()}>
            Cancel
          </button>
          <button type="submit" class="button primary" aria-busy={busy}>
            Submit
          </button>
        </footer>
      </form>
    </dialog>
  );
}
