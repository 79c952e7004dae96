import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { world } from "../state.ts";
import { Inspector } from "./Inspector.tsx";
import { Members } from "./Members.tsx";
import { Panels } from "./Panels.tsx";

export function Details(): VNode {
  const [tab, setTab] = useState("Inspector");
  const tabs = world().panels.length > 0 ? ["Inspector", "Mocks"] : ["Inspector"];
  return (
    <aside class="details" aria-label="Members and inspector">
      <Members />
      <div class="tabs">
        {tabs.map((name) => (
          <button key={name} type="button" aria-pressed={name === tab} onClick={() => setTab(name)}>
            {name}
          </button>
        ))}
      </div>
      <section class="scroll" aria-label={tab}>
        {tab === "Inspector" ? <Inspector /> : <Panels />}
      </section>
    </aside>
  );
}
