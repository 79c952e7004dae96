import { type AppContext, UserError } from "edgewise";
import { withTimeout } from "edgewise/time";
import type { Transporter } from "nodemailer";
import * as z from "zod";
import { emailVariables } from "./variables.ts";

const timeoutMs = 15_000;

export interface Mail {
  readonly to: string;
  readonly subject: string;
  readonly text: string;
}

export interface Connection {
  readonly host: string;
  readonly port: number;
  readonly secure: boolean;
  readonly requireTLS: boolean;
  readonly ignoreTLS: boolean;
  readonly auth: { readonly user: string; readonly pass: string } | undefined;
}

/** Parses the URL here, because nodemailer would let its query string turn TLS off. Only loopback may skip TLS. */
export function parseSmtpUrl(smtpUrl: string): Connection {
  const url = new URL(smtpUrl);
  const host = url.hostname.replace(/^\[|\]$/g, "").toLowerCase();
  const secure = url.protocol === "smtps:" || url.port === "465";
  const isLoopback = /^(localhost|::1|127(\.\d{1,3}){3})$/.test(host);
  const requireTLS = !secure && (!isLoopback || url.searchParams.get("requireTLS") === "true");
  const [user, pass] = [decodeURIComponent(url.username), decodeURIComponent(url.password)];
  const port = Number(url.port) || (secure ? 465 : 587);
  return { host, port, secure, requireTLS, ignoreTLS: !secure && !requireTLS, auth: user ? { user, pass } : undefined };
}

/** Only these fields are logged, because the rest of an SMTP error may contain the address. */
const failureSchema = z.object({
  code: z.string().optional(),
  command: z.string().optional(),
  responseCode: z.number().optional(),
});

export async function sendMail({ config, log }: AppContext, { to, subject, text }: Mail): Promise<void> {
  const { SMTP_URL, SMTP_FROM } = emailVariables.read(config);
  if (!SMTP_URL) throw new Error("SMTP_URL is not set");
  const connection = parseSmtpUrl(SMTP_URL);
  const { auth, host } = connection;
  const from = SMTP_FROM ?? (auth?.user.includes("@") ? auth.user : `edgewise@${host}`);
  const transport = await createSmtpTransport(connection);
  const mail = { from, to: { name: "", address: to }, subject, text, headers: { "Auto-Submitted": "auto-generated" } };
  try {
    await withTimeout(timeoutMs, (signal) => transport.sendMail({ ...mail, signal }));
  } catch (error) {
    const failure = failureSchema.safeParse(error).data ?? {};
    log.warn("Could not send an email", failure);
    const isPermanent = (failure.responseCode ?? 0) >= 500;
    if (isPermanent && failure.command === "RCPT TO") {
      throw new UserError("The mail server rejected that address. Check it for typos.");
    }
    if (isPermanent) {
      throw new UserError(
        "The mail server won't let me send email. Ask whoever hosts this bot to check `SMTP_URL` and `SMTP_FROM`.",
      );
    }
    throw new UserError(
      "I couldn't send the email. Try again in a few minutes. If it keeps happening, tell whoever hosts this bot.",
    );
  }
}

/**
 * Opens the socket by host name, so that workerd checks the certificate against that name. Left to itself, nodemailer
 * would connect to an IP address and pass the name at STARTTLS, which workerd does not support. The placeholder `host`
 * stops it from doing either.
 */
async function createSmtpTransport({ host, port, ...session }: Connection): Promise<Transporter> {
  const [{ createTransport }, net, tls] = await Promise.all([
    import("nodemailer"),
    import("node:net"),
    import("node:tls"),
  ]);
  return createTransport({
    ...session,
    host: "0.0.0.0",
    getSocket(_options, done) {
      const opened = (): void => done(null, { connection, secured: session.secure });
      const connection = session.secure ? tls.connect({ host, port }, opened) : net.connect({ host, port }, opened);
      connection.once("error", done);
    },
  });
}
