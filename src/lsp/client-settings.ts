import type { Connection, InitializeParams } from "vscode-languageserver/node";

const SECTION = "platen";

/** The editor's settings. Clients answer when asked, send them unasked, or give them at the start. */
export class ClientSettings {
  private canAsk = false;
  private initialProfile?: string;
  private sentProfile?: string;

  constructor(private readonly connection: Connection) {}

  initialize({ capabilities, initializationOptions }: InitializeParams): void {
    this.canAsk = !!capabilities.workspace?.configuration;
    this.initialProfile = profileIn(initializationOptions);
  }

  receive(settings: unknown): void {
    this.sentProfile = profileIn(settings);
  }

  async profileFor(scopeUri: string): Promise<string | undefined> {
    return profileIn(await this.ask(scopeUri)) ?? this.sentProfile ?? this.initialProfile;
  }

  /** A client that has no such section may answer with an error. */
  private async ask(scopeUri: string): Promise<unknown> {
    if (!this.canAsk) return undefined;
    const { workspace } = this.connection;
    return workspace.getConfiguration({ scopeUri, section: SECTION }).catch(() => undefined);
  }
}

/** Takes the section with or without its name around it. Editors send "" or null for "not set". */
function profileIn(settings: unknown): string | undefined {
  const { profile }: { profile?: unknown } = Object(Object(settings)[SECTION] ?? settings);
  return typeof profile === "string" && profile !== "" ? profile : undefined;
}
