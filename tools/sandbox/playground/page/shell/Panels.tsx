import type { VNode } from "preact";
import { perform } from "../api.ts";
import { world } from "../state.ts";

export function Panels(): VNode {
  return (
    <>
      <p class="legend">Mocks replace external services and return made-up data.</p>
      {world().panels.map(({ id, title, isMock, description, actions, items }) => (
        <section key={id} class="panel stack" aria-label={title}>
          <div class="byline">
            <h3 class="grow">{title}</h3>
            {isMock && <span class="tag mock">Mock</span>}
          </div>
          {description && <small class="muted">{description}</small>}
          {actions.length > 0 && (
            <div class="action-row">
              {actions.map((action) => (
                <button
                  key={action}
                  type="button"
                  class="button"
                  onClick={() => perform({ type: "panel", panel: id, action })}
                >
                  {action}
                </button>
              ))}
            </div>
          )}
          {items.map((item, index) => (
            <div key={index} class="panel-item">
              <strong>{item.title}</strong>
              {item.text}
            </div>
          ))}
        </section>
      ))}
    </>
  );
}
