import type { APIEmbed, APIEmbedField } from "discord-api-types/v10";
import type { VNode } from "preact";
import { Markdown } from "../markdown/Markdown.tsx";
import { cssColor } from "../ui/color.ts";
import { Timestamp } from "../ui/Timestamp.tsx";
import { WebLink } from "../ui/WebLink.tsx";
import { MediaImage } from "./Media.tsx";

export function Embed({ embed }: { embed: APIEmbed }): VNode {
  const { author, title, description, fields = [], thumbnail, image, footer, timestamp } = embed;
  return (
    <div class="card embed" style={{ "--stripe": cssColor(embed.color) }}>
      <div class="section">
        <div class="stack">
          {author && (
            <div class="byline">
              {author.icon_url && <MediaImage url={author.icon_url} size="icon" />}
              <WebLink url={author.url}>{author.name}</WebLink>
            </div>
          )}
          {title && (
            <WebLink url={embed.url} class="embed-title">
              <Markdown text={title} />
            </WebLink>
          )}
          {description && <Markdown text={description} />}
          {fieldRows(fields, thumbnail ? 2 : 3).map((row, index) => (
            <dl key={index} class="fields">
              {row.map(({ name, value }, column) => (
                <div key={column}>
                  <dt>
                    <Markdown text={name} />
                  </dt>
                  <dd>
                    <Markdown text={value} />
                  </dd>
                </div>
              ))}
            </dl>
          ))}
        </div>
        {thumbnail && <MediaImage url={thumbnail.url} size="thumbnail" />}
      </div>
      {image && <MediaImage url={image.url} size="full" />}
      {(footer || timestamp) && (
        <small class="byline">
          {footer?.icon_url && <MediaImage url={footer.icon_url} size="icon" />}
          {footer?.text}
          {footer && timestamp && " • "}
          {timestamp && <Timestamp at={Date.parse(timestamp)} format="s" />}
        </small>
      )}
    </div>
  );
}

function fieldRows(fields: APIEmbedField[], width: number): APIEmbedField[][] {
  const rows: APIEmbedField[][] = [];
  for (const field of fields) {
    const row = rows.at(-1);
    if (field.inline && row?.[0]?.inline && row.length < width) row.push(field);
    else rows.push([field]);
  }
  return rows;
}
