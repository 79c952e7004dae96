import { ChannelType } from "discord-api-types/v10";
import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Channel } from "../../snapshot.ts";
import { openPollForm, openStickerForm } from "../modal/client-forms.ts";
import { IconButton } from "../ui/Icon.tsx";
import { ChartBar, Paperclip, SendHorizontal, Sticker } from "../ui/icons.ts";
import { stepIndex } from "../ui/keys.ts";
import { Listbox } from "../ui/Listbox.tsx";
import { useAutocomplete } from "./autocomplete.ts";
import { type Completion, completions } from "./complete.ts";
import * as draft from "./draft.ts";
import { Highlights, Hints } from "./Hints.tsx";

export function Composer({ channel }: { channel: Channel }): VNode {
  const box = useRef<HTMLTextAreaElement>(null);
  const picker = useRef<HTMLInputElement>(null);
  const awaitingFile = useRef<Completion | null>(null);
  const [chosen, setChosen] = useState({ text: "", index: -1 });
  const [dismissedAt, setDismissedAt] = useState<string | null>(null);
  const [focused, setFocused] = useState(false);
  useAutocomplete();

  const text = draft.text.value;
  const isOpen = focused && dismissedAt !== text;
  const items = isOpen ? completions(text, draft.caret.value, draft.commands.value, draft.context.value) : [];
  const active = chosen.text === text && items[chosen.index] ? chosen.index : defaultIndex(text, items);

  useLayoutEffect(() => {
    if (box.current?.selectionEnd !== draft.caret.value)
      box.current?.setSelectionRange(draft.caret.value, draft.caret.value);
  }, [text]);

  function accept(item: Completion): void {
    if (item.needsFile) chooseFile(item);
    else draft.write(text.slice(0, item.from) + item.insert + text.slice(item.to), item.from + item.insert.length);
  }

  function chooseFile(item: Completion | null): void {
    awaitingFile.current = item;
    picker.current?.click();
  }

  function attach(files: File[]): void {
    draft.files.value = [...draft.files.value, ...files];
    const item = awaitingFile.current;
    if (item && files[0]) accept({ ...item, needsFile: false, insert: files[0].name + item.insert });
    awaitingFile.current = null;
    draft.focusComposer();
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.isComposing || event.altKey || event.shiftKey) return;
    const index = stepIndex(event, active, items.length);
    const item = items[event.key === "Tab" ? Math.max(active, 0) : active];
    if (index !== null) setChosen({ text, index });
    else if (item && (event.key === "Tab" || event.key === "Enter")) accept(item);
    else if (event.key === "Enter") void draft.submit();
    else if (event.key === "ArrowUp" && text === "") draft.write(draft.lastSent.value);
    else if (event.key === "Escape" && items.length > 0) setDismissedAt(text);
    else if (event.key === "Escape") draft.replyTo.value = null;
    else return;
    event.preventDefault();
  }

  function followCaret(): void {
    draft.caret.value = box.current?.selectionEnd ?? 0;
  }

  const place = `Message ${channel.type === ChannelType.DM ? "@" : "#"}${channel.name}`;
  return (
    <div class="composer">
      {items.length > 0 && (
        <Listbox id="completions" label="Suggestions" items={items} active={active} onPick={accept} />
      )}
      <Hints />
      <div class="composer-row">
        <IconButton icon={Paperclip} label="Attach a file" onClick={() => chooseFile(null)} />
        <div class="composer-field">
          <Highlights />
          <textarea
            ref={box}
            id="composer"
            rows={1}
            aria-label={place}
            aria-autocomplete="list"
            aria-controls={items.length > 0 ? "completions" : undefined}
            aria-activedescendant={active >= 0 ? `completions-${active}` : undefined}
            placeholder={`${place}, or type /`}
            spellcheck={!text.startsWith("/")}
            value={text}
            onInput={({ currentTarget }) => {
              setDismissedAt(null);
              draft.write(currentTarget.value, currentTarget.selectionEnd);
            }}
            onKeyDown={onKeyDown}
            onKeyUp={followCaret}
            onClick={followCaret}
            onFocus={() => setFocused(true)}
            onBlur={() => setFocused(false)}
          />
        </div>
        <IconButton icon={ChartBar} label="Create a poll" onClick={openPollForm} />
        <IconButton icon={Sticker} label="Choose a sticker" onClick={openStickerForm} />
        <IconButton icon={SendHorizontal} label="Send" class="send" onClick={draft.submit} />
      </div>
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        onChange={({ currentTarget }) => {
          attach([...(currentTarget.files ?? [])]);
          currentTarget.value = "";
        }}
      />
    </div>
  );
}

/** Enter sends a draft that is ready, and takes the first suggestion for one that is not. */
function defaultIndex(text: string, [first]: Completion[]): number {
  if (!first) return -1;
  const typed = text.slice(first.from, first.to).trim();
  const isPartOfName = /^[@#]./.test(typed) && typed.toLowerCase() !== first.label.toLowerCase();
  const lacksValue = text.startsWith("/") && text.endsWith(":") && first.from === text.length;
  return isPartOfName || lacksValue || (!first.optional && draft.draftProblem()) ? 0 : -1;
}
