import { ChannelType } from "discord-api-types/v10";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Channel, Suggestion } from "../../snapshot.ts";
import { perform } from "../api.ts";
import { prefill, submit } from "../composer/draft.ts";
import { actAs, world } from "../state.ts";
import { Logo } from "../ui/Avatar.tsx";
import { Icon } from "../ui/Icon.tsx";
import { PencilLine, Play } from "../ui/icons.ts";

const SHOWN_AT_FIRST = 5;

const isUnfinished = ({ line }: Suggestion): boolean => line.endsWith(":");

function describeStart({ type, parentId }: Channel): string {
  if (type === ChannelType.GuildForum) return "This forum's posts are listed below it in the sidebar.";
  return parentId ? "This is the start of the thread." : "This is the start of the channel.";
}

/** The top of every channel. The first one has the suggestions. */
export function Welcome({ channel }: { channel: Channel }): VNode {
  const { channels, suggestions } = world();
  const [showsAll, setShowsAll] = useState(false);
  if (channel.type === ChannelType.DM) {
    return (
      <div class="welcome">
        <h2>{channel.name}</h2>
        <p>Direct messages from the bot appear here.</p>
      </div>
    );
  }
  if (channel.id !== channels.find(({ type }) => type === ChannelType.GuildText)?.id) {
    return (
      <div class="welcome">
        <h2>{channel.parentId ? channel.name : `#${channel.name}`}</h2>
        <p>
          {channel.topic ?? describeStart(channel)}{" "}
          <button type="button" class="text-button" onClick={() => perform({ type: "deleteChannel" })}>
            {channel.parentId ? "Delete this thread" : "Delete this channel"}
          </button>
        </p>
      </div>
    );
  }
  return (
    <div class="welcome hero">
      <Logo />
      <h2>
        Get a word in, <em>edgewise</em>.
      </h2>
      <p>
        This is the real bot in a simulated Discord server. Type <kbd>/</kbd> to see its commands, or try one of these.
      </p>
      <div class="suggestions">
        {(showsAll ? suggestions : suggestions.slice(0, SHOWN_AT_FIRST)).map((suggestion) => (
          <button key={suggestion.title} type="button" onClick={() => follow(suggestion)}>
            <span class="option-text">
              <strong>{suggestion.title}</strong>
              <span>
                <code>{suggestion.line}</code>
                {suggestion.as && <small> as {suggestion.as}</small>}
              </span>
            </span>
            <Icon of={isUnfinished(suggestion) ? PencilLine : Play} />
          </button>
        ))}
      </div>
      {suggestions.length > SHOWN_AT_FIRST && (
        <button type="button" class="text-button more" aria-expanded={showsAll} onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? "Show fewer" : `${suggestions.length - SHOWN_AT_FIRST} more things to try`}
        </button>
      )}
      <p class="keys">
        <span>
          <kbd>Alt</kbd> <kbd>1</kbd>–<kbd>3</kbd> switch user
        </span>
        <span>
          <kbd>Alt</kbd> <kbd>↑</kbd> <kbd>↓</kbd> switch channel
        </span>
        <span>
          <kbd>Tab</kbd> autocomplete
        </span>
      </p>
    </div>
  );
}

async function follow(suggestion: Suggestion): Promise<void> {
  const personas = world().people.filter(({ id }) => world().personaIds.includes(id));
  // An earlier ban or kick may have removed someone that this suggestion needs.
  for (const { id, membership } of personas) if (membership === "gone") await perform({ type: "rejoin" }, id);
  const persona = personas.find(({ username }) => username === suggestion.as);
  await actAs(persona?.id);
  prefill(suggestion.line);
  if (!isUnfinished(suggestion)) await submit();
}
