import { render, type VNode } from "preact";
import { useEffect } from "preact/hooks";
import { modal, notice, toast } from "./api.ts";
import { focusComposer } from "./composer/draft.ts";
import { Modal } from "./modal/Modal.tsx";
import { Channels } from "./shell/Channels.tsx";
import { Chat } from "./shell/Chat.tsx";
import { Details } from "./shell/Details.tsx";
import { onShortcut } from "./shell/shortcuts.ts";
import { actAs, drawer } from "./state.ts";
import { Icon, IconButton } from "./ui/Icon.tsx";
import { CircleAlert, ShieldCheck, X } from "./ui/icons.ts";
import { Menu } from "./ui/Menu.tsx";
import "./styles/index.css";

function App(): VNode {
  useEffect(() => {
    if (drawer.value) document.querySelector<HTMLElement>(`.${drawer.value} button`)?.focus();
  }, [drawer.value]);
  return (
    <div class="app" data-drawer={drawer.value}>
      <Channels />
      <Chat />
      <Details />
      <button type="button" class="scrim" aria-label="Close the drawer" onClick={() => (drawer.value = null)} />
      <Menu />
      {modal.value && <Modal key={modal.value.id} {...modal.value} />}
      {notice.value && !toast.value && (
        <p class="toast advice" role="status">
          <Icon of={ShieldCheck} />
          {notice.value}
          <IconButton icon={X} label="Close" onClick={() => (notice.value = null)} />
        </p>
      )}
      {toast.value && (
        <p class="toast" role="alert">
          <Icon of={CircleAlert} />
          {toast.value}
          <IconButton icon={X} label="Close" onClick={() => (toast.value = null)} />
        </p>
      )}
    </div>
  );
}

await actAs();
render(<App />, document.body);
addEventListener("keydown", onShortcut);
if (matchMedia("(pointer: fine)").matches) focusComposer();
