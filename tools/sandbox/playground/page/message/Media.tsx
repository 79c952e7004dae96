import type { APIAttachment } from "discord-api-types/v10";
import { createContext, type VNode } from "preact";
import { useContext, useState } from "preact/hooks";
import { Icon } from "../ui/Icon.tsx";
import { FileText, ImageOff } from "../ui/icons.ts";
import { Spoiler } from "../ui/Spoiler.tsx";
import { WebLink } from "../ui/WebLink.tsx";

/** The files of the message being drawn, which `attachment://` URLs name. */
export const Attachments = createContext<APIAttachment[]>([]);

export function isAt(file: APIAttachment, url: string): boolean {
  return url === file.url || url === `attachment://${file.filename}`;
}

function useAttachment(url: string): APIAttachment | undefined {
  return useContext(Attachments).find((file) => isAt(file, url));
}

const localUrl = (file: APIAttachment): string => `/attachments/${file.id}`;

interface MediaImageProps {
  url: string;
  alt?: string | null | undefined;
  size: "icon" | "thumbnail" | "full";
}

/** The page's policy blocks every image from outside the sandbox, and then it is shown as a link. */
export function MediaImage({ url, alt, size }: MediaImageProps): VNode | null {
  const file = useAttachment(url);
  const source = file ? localUrl(file) : url;
  const [failed, setFailed] = useState<string | null>(null);
  if (failed !== source) {
    const label = alt ?? file?.description ?? file?.filename ?? "";
    return <img class={`picture ${size}-size`} src={source} alt={label} onError={() => setFailed(source)} />;
  }
  if (size === "icon") return null;
  return (
    <WebLink url={url} class={`picture ${size}-size absent`}>
      <Icon of={ImageOff} />
      <span class="grow">{URL.parse(url)?.hostname}</span>
    </WebLink>
  );
}

export function FileCard({ url }: { url: string }): VNode {
  const file = useAttachment(url);
  return (
    <div class="file">
      <Icon of={FileText} />
      <span class="option-text">
        <a href={file && localUrl(file)} download={file?.filename}>
          {file?.filename ?? url.split("/").at(-1)}
        </a>
        {file && <small>{file.size < 1024 ? `${file.size} bytes` : `${(file.size / 1024).toFixed(1)} KB`}</small>}
      </span>
    </div>
  );
}

export function Attachment({ file }: { file: APIAttachment }): VNode {
  const isPicture = /\.(png|jpe?g|gif|webp|avif)$/i.test(file.filename);
  return (
    <Spoiler hidden={file.filename.startsWith("SPOILER_")}>
      {isPicture ? <MediaImage url={file.url} size="full" /> : <FileCard url={file.url} />}
    </Spoiler>
  );
}
