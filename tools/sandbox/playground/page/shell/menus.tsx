import { ApplicationCommandType } from "discord-api-types/v10";
import { perform } from "../api.ts";
import { prefill, runCommand, text } from "../composer/draft.ts";
import { actAs, drawer, personById, usableCommands, world } from "../state.ts";
import { Avatar, Name } from "../ui/Avatar.tsx";
import { AtSign, Blocks, LogIn, LogOut, VenetianMask } from "../ui/icons.ts";
import { type MenuItem, openMenu } from "../ui/Menu.tsx";
import { RoleChips } from "./RoleChips.tsx";

export function contextCommands(type: ApplicationCommandType, targetId: string): MenuItem[] {
  return usableCommands.value
    .filter((command) => command.type === type)
    .map(({ name }) => ({
      label: name,
      icon: Blocks,
      run: () => {
        drawer.value = null;
        void runCommand({ type: "context", name, targetId });
      },
    }));
}

export function openPersonMenu(id: string, anchor: HTMLElement): void {
  const person = personById(id);
  if (!person) return;
  const items = contextCommands(ApplicationCommandType.User, id);
  items.push({ label: "Mention", icon: AtSign, run: () => prefill(`${text.value}@${person.name} `) });
  if (!person.bot) {
    if (id !== world().viewerId)
      items.push({ label: `Act as ${person.name}`, icon: VenetianMask, run: () => actAs(id) });
    items.push(
      person.membership === "member"
        ? { label: "Leave the server", icon: LogOut, run: () => perform({ type: "leave" }, id) }
        : { label: "Rejoin the server", icon: LogIn, run: () => perform({ type: "rejoin" }, id) },
    );
  }
  const header = (
    <div class="profile">
      <Avatar id={id} />
      <span class="option-text">
        <Name id={id} />
        <small>{id}</small>
      </span>
      <RoleChips person={person} />
    </div>
  );
  openMenu({ anchor, label: person.name, header, items });
}
