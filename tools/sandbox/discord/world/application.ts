import { generateKeyPairSync, type KeyObject, randomBytes, sign } from "node:crypto";
import {
  type APIApplication,
  type APIApplicationCommand,
  type APIApplicationInstallParams,
  type APIApplicationIntegrationTypesConfigMap,
  ApplicationFlags,
  ApplicationIntegrationType,
  OAuth2Scopes,
} from "discord-api-types/v10";
import { OAuth } from "./oauth.ts";
import { User } from "./user.ts";
import type { World } from "./world.ts";

export interface ApplicationOptions {
  /** Set a fixed ID to reuse a database, since a database accepts only one application. */
  applicationId?: string;
  name?: string;
  interactionsUrl?: string;
  /**
   * The placeholder in a public deferral while the bot replaces it with an ephemeral follow-up. It is not an answer.
   */
  interimText?: string;
}

/** The bot as the developer portal knows it. */
export class Application {
  readonly id: string;
  readonly bot: User;
  readonly owner: User;
  readonly token: string;
  readonly publicKey: string;
  /** By guild ID; global commands are under `undefined`. */
  readonly commands = new Map<string | undefined, APIApplicationCommand[]>();
  readonly interimText: string | undefined;
  readonly oauth: OAuth;
  interactionsUrl: string | undefined;
  description = "";
  /** Holds the privileged intents that are switched on. */
  flags: ApplicationFlags = ApplicationFlags.GatewayGuildMembersLimited | ApplicationFlags.GatewayMessageContentLimited;
  /** Past 10,000 users Discord may lock the intents' switches until it has reviewed the application. */
  intentsLocked = false;
  isPublic = true;
  /** What the Add App button does in a server. A new application installs its commands, but not its bot. */
  installParams: APIApplicationInstallParams | undefined = {
    scopes: [OAuth2Scopes.ApplicationsCommands],
    permissions: "0",
  };
  integrationTypes: APIApplicationIntegrationTypesConfigMap = {
    [ApplicationIntegrationType.GuildInstall]: { oauth2_install_params: this.installParams },
  };
  customInstallUrl: string | undefined;
  readonly #privateKey: KeyObject;

  constructor(world: World, { applicationId, name = "Edgewise", interactionsUrl, interimText }: ApplicationOptions) {
    this.bot = new User(world, name, { id: applicationId, bot: true });
    this.oauth = new OAuth(world.now);
    this.owner = new User(world, "operator");
    this.id = this.bot.id;
    this.token = [Buffer.from(this.id), randomBytes(4), randomBytes(28)]
      .map((part) => part.toString("base64url"))
      .join(".");
    this.interactionsUrl = interactionsUrl;
    this.interimText = interimText;
    const { publicKey, privateKey } = generateKeyPairSync("ed25519");
    this.publicKey = publicKey.export({ format: "der", type: "spki" }).subarray(-32).toString("hex");
    this.#privateKey = privateKey;
  }

  get hasMembersIntent(): boolean {
    return (this.flags & (ApplicationFlags.GatewayGuildMembers | ApplicationFlags.GatewayGuildMembersLimited)) !== 0;
  }

  get hasContentIntent(): boolean {
    return (
      (this.flags & (ApplicationFlags.GatewayMessageContent | ApplicationFlags.GatewayMessageContentLimited)) !== 0
    );
  }

  /** The commands available in a guild, or in direct messages if no guild is given. */
  commandsIn(guild?: { id: string }): APIApplicationCommand[] {
    return [...((guild && this.commands.get(guild.id)) ?? []), ...(this.commands.get(undefined) ?? [])];
  }

  sign(body: string | Uint8Array, timestamp: string): string {
    return sign(null, Buffer.concat([Buffer.from(timestamp), Buffer.from(body)]), this.#privateKey).toString("hex");
  }

  toJSON(): APIApplication {
    return {
      id: this.id,
      name: this.bot.name,
      icon: null,
      description: this.description,
      summary: "",
      bot: this.bot.toJSON(),
      bot_public: this.isPublic,
      bot_require_code_grant: false,
      owner: this.owner.toJSON(),
      team: null,
      verify_key: this.publicKey,
      flags: this.flags,
      flags_new: String(this.flags),
      redirect_uris: this.oauth.redirectUris,
      interactions_endpoint_url: this.interactionsUrl ?? null,
      install_params: this.installParams,
      integration_types_config: this.integrationTypes,
      custom_install_url: this.customInstallUrl,
    };
  }
}
