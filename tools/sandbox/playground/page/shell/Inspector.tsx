import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Exchange, ExchangeBodies } from "../../snapshot.ts";
import { world } from "../state.ts";
import { Icon } from "../ui/Icon.tsx";
import { ArrowLeft, ArrowRight } from "../ui/icons.ts";
import { absoluteTime } from "../ui/time.ts";

export function Inspector(): VNode {
  const { traffic } = world();
  return (
    <>
      <p class="legend">
        <span data-kind="interaction">
          <Icon of={ArrowRight} /> Discord to bot
        </span>
        <span data-kind="rest">
          <Icon of={ArrowLeft} /> Bot to Discord
        </span>
      </p>
      {traffic.length === 0 && (
        <p class="empty">Run a command to see its signed request and each REST call it makes.</p>
      )}
      {traffic.toReversed().map((exchange) => (
        <Row key={exchange.id} exchange={exchange} />
      ))}
    </>
  );
}

function Row({ exchange }: { exchange: Exchange }): VNode {
  const { kind, title, status, ms } = exchange;
  const [open, setOpen] = useState(false);
  return (
    <details class="exchange" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary data-kind={kind} title={title}>
        <Icon of={kind === "interaction" ? ArrowRight : ArrowLeft} />
        <span class="grow">{title}</span>
        <span class={status === 0 || status >= 400 ? "error" : "ok"}>{status || "no response"}</span>
        <span class="ms">{Math.round(ms)} ms</span>
      </summary>
      {open && <Bodies exchange={exchange} />}
    </details>
  );
}

function Bodies({ exchange: { id, at } }: { exchange: Exchange }): VNode {
  const [bodies, setBodies] = useState<ExchangeBodies | "loading" | "lost">("loading");
  useEffect(() => {
    fetch(`/api/traffic/${id}`)
      .then((response) => (response.ok ? response.json() : "lost"))
      .then(setBodies, () => setBodies("lost"));
  }, [id]);
  if (typeof bodies === "string")
    return <p class="empty">{bodies === "lost" ? "These details are no longer available." : "Loading…"}</p>;
  return (
    <div class="stack">
      <small class="muted">
        {absoluteTime(at, "T")} · {bodies.url}
      </small>
      <Json title="Request" value={bodies.request} />
      <Json title="Response" value={bodies.response} />
    </div>
  );
}

function Json({ title, value }: { title: string; value: unknown }): VNode {
  if (value === undefined || value === null) return <h3>{title}: no body</h3>;
  const parts = JSON.stringify(value, null, 2).split(/(?<=^ *)("[^"\n]*")(?=:)/m);
  return (
    <>
      <h3>{title}</h3>
      <pre>{parts.map((part, index) => (index % 2 ? <b key={index}>{part}</b> : part))}</pre>
    </>
  );
}
