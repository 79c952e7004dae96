import { buffer } from "node:stream/consumers";
import PostalMime, { type Email } from "postal-mime";
import { SMTPServer, type SMTPServerOptions } from "smtp-server";
import { listen } from "./listen.ts";
import type { Upstream } from "./upstreams.ts";

interface Delivery extends Email {
  recipients: string[];
  /** Whether it was sent over TLS. */
  secure: boolean;
}

export interface MailServer extends Upstream {
  port: number;
  /** The messages since the last `heal`, oldest first. */
  inbox: Delivery[];
  /** How many times a client has sent a password. */
  logins(): number;
  /** Answers every recipient with this SMTP code, until `heal`. */
  refuse(code: number): void;
}

const USER = "bot@example.org";
/** Contains characters that must be escaped in a URL. */
const PASSWORD = "sandbox/mail:password";
export const MAIL_LOGIN = `${encodeURIComponent(USER)}:${encodeURIComponent(PASSWORD)}`;

/** A real SMTP server that requires a login, and stores every message instead of delivering it. */
export async function startMailServer(
  tls: SMTPServerOptions = { disabledCommands: ["STARTTLS"] },
): Promise<MailServer> {
  const inbox: Delivery[] = [];
  let refusal: number | undefined;
  let logins = 0;
  const smtp = new SMTPServer({
    ...tls,
    disableReverseLookup: true,
    onAuth({ username, password }, _session, done) {
      logins++;
      if (username === USER && password === PASSWORD) done(null, { user: USER });
      else done(new Error("Wrong user or password"));
    },
    onRcptTo({ address }, _session, done) {
      done(refusal ? Object.assign(new Error(`${address} is refused`), { responseCode: refusal }) : undefined);
    },
    async onData(stream, { envelope, secure }, done) {
      const recipients = envelope.rcptTo.map(({ address }) => address);
      // The stream fails if the sender dies halfway, and then nothing is delivered.
      const message = await buffer(stream).catch(() => undefined);
      if (!message) return;
      inbox.push({ ...(await PostalMime.parse(message)), recipients, secure });
      done();
    },
  });
  // A client that disconnects abruptly must not crash the sandbox.
  smtp.on("error", () => {});
  const { url, close } = await listen(smtp.server);
  const { host, port } = new URL(url);
  return {
    label: "Mail",
    variables: { SMTP_URL: `smtp://${MAIL_LOGIN}@${host}` },
    panel: {
      description: "Emails that the bot sends appear here. They never leave this machine.",
      items: () =>
        inbox
          .slice(-5)
          .map(({ recipients, text }) => ({ title: `To ${recipients.join(", ")}`, text }))
          .reverse(),
    },
    port: Number(port),
    inbox,
    logins: () => logins,
    refuse(code): void {
      refusal = code;
    },
    heal(): void {
      refusal = undefined;
      inbox.length = 0;
    },
    close,
  };
}
