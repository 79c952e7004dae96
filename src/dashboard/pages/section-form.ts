import type { Feature, SettingsSection } from "edgewise";
import type { AdminContext, PageRequest } from "../page.ts";
import { button, form } from "../ui/forms.ts";
import { type Html, html, withInlineCode } from "../ui/html.ts";
import { markdown } from "../ui/markdown.ts";
import { readSection, sectionInputs } from "../ui/settings-form.ts";

/** Each section has a form of its own here, so their inputs can't collide. */
const prefix = "field";

export async function sectionForm(
  ctx: AdminContext,
  request: PageRequest,
  feature: Feature,
  section: SettingsSection,
): Promise<Awaited<Html>> {
  const [{ seen, fields }, note] = await Promise.all([
    sectionInputs(ctx, request, section, { prefix }),
    section.note?.(ctx),
  ]);
  const body = html`${seen}
    <div>
      <h2>${ctx.t.declared(section.title)}</h2>
      <p class="muted">${withInlineCode(ctx.t.declared(section.description))}</p>
      ${note && html`<p class="muted">${markdown(ctx, note)}</p>`}
    </div>
    <div class="stack">${Object.values(fields)}<div>${button("Save", "primary")}</div></div>`;
  return form(ctx, `/settings/${feature.id}/sections/${section.id}`, body, {
    class: "card section",
    "data-draft": true,
  });
}

export async function saveSection(ctx: AdminContext, request: PageRequest, section: SettingsSection): Promise<void> {
  await ctx.settings.saveAll([await readSection(ctx, request, section, prefix)], ctx.user.id);
}
