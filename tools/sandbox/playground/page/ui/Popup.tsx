import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

interface Props {
  anchor: HTMLElement;
  label: string;
  onClose(): void;
  children: ComponentChildren;
}

const GAP = 6;

/** A modal dialog beside its anchor, so the browser holds focus inside it, closes it on Escape and gives focus back. */
export function Popup({ anchor, label, onClose, children }: Props): VNode {
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = ref.current;
    if (!dialog) return;
    const box = anchor.getBoundingClientRect();
    dialog.style.minWidth = `${box.width}px`;
    dialog.showModal();
    dialog.style.left = `${Math.max(GAP, Math.min(box.left, innerWidth - dialog.offsetWidth - GAP))}px`;
    if (box.bottom + dialog.offsetHeight + 2 * GAP < innerHeight) dialog.style.top = `${box.bottom + GAP}px`;
    else dialog.style.top = `${Math.max(GAP, box.top - dialog.offsetHeight - GAP)}px`;
  }, [anchor]);
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: a click on the backdrop is the pointer's Escape
    <dialog
      ref={ref}
      class="popup"
      aria-label={label}
      onClose={onClose}
      onClick={(event) => event.target === event.currentTarget && event.currentTarget.close()}
    >
      {children}
    </dialog>
  );
}

/** Closes the dialog that contains an element. Focus is back at the anchor when this returns. */
export function closePopup(inside: Element): void {
  inside.closest("dialog")?.close();
}
