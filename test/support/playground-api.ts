import type { Snapshot } from "../../tools/sandbox/playground/snapshot.ts";

/** What the playground at `url` shows now, to the admin unless another ID is given. */
export async function fetchSnapshot(url: string, userId = ""): Promise<Snapshot> {
  const response = await fetch(`${url}/api/events?user=${userId}`);
  let text = "";
  for await (const chunk of response.body?.pipeThrough(new TextDecoderStream()) ?? []) {
    text += chunk;
    const data = text.match(/^data: (.*)\n/m)?.[1];
    if (data) return JSON.parse(data);
  }
  throw new Error("The playground sent no snapshot.");
}

/** Runs a slash command as `admin`, on the person named `target`. */
export async function runAsAdmin(url: string, name: string, target: string, options: object = {}): Promise<void> {
  const { people, channels } = await fetchSnapshot(url);
  const findId = (username: string): string | undefined => people.find((person) => person.username === username)?.id;
  const action = { type: "command", name, values: { user: findId(target), ...options } };
  const body = JSON.stringify({ userId: findId("admin"), channelId: channels[0]?.id, action });
  const response = await fetch(`${url}/api/actions`, { method: "POST", body });
  const outcome = await response.text();
  if (outcome.includes('"error"')) throw new Error(outcome);
}

export async function fetchBannedNames(url: string): Promise<string[]> {
  return (await fetchSnapshot(url)).people
    .filter(({ membership }) => membership === "banned")
    .map(({ username }) => username);
}
