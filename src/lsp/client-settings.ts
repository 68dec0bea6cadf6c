import type { Connection, InitializeParams } from "vscode-languageserver/node";

const SECTION = "platen";

export interface Settings {
  profile?: string;
  lint?: boolean;
}

/** The editor's settings. Clients answer when asked, send them unasked, or give them at the start. */
export class ClientSettings {
  private canAsk = false;
  private initial: Settings = {};
  private sent: Settings = {};
  private readonly answers = new Map<string, Settings>();

  constructor(private readonly connection: Connection) {}

  initialize({ capabilities, initializationOptions }: InitializeParams): void {
    this.canAsk = !!capabilities.workspace?.configuration;
    this.initial = settingsIn(initializationOptions);
  }

  receive(settings: unknown): void {
    this.sent = settingsIn(settings);
    this.answers.clear();
  }

  async of(scopeUri: string): Promise<Settings> {
    const asked = settingsIn(await this.ask(scopeUri));
    this.answers.set(scopeUri, asked);
    return { ...this.initial, ...this.sent, ...asked };
  }

  /** Asks only if it never has. Helix answers nothing while `:wq` waits for the formatted text. */
  async lastKnown(scopeUri: string): Promise<Settings> {
    const asked = this.answers.get(scopeUri);
    return asked ? { ...this.initial, ...this.sent, ...asked } : this.of(scopeUri);
  }

  forget(scopeUri: string): void {
    this.answers.delete(scopeUri);
  }

  /** A client that has no such section may answer with an error. */
  private async ask(scopeUri: string): Promise<unknown> {
    if (!this.canAsk) return undefined;
    const { workspace } = this.connection;
    return workspace.getConfiguration({ scopeUri, section: SECTION }).catch(() => undefined);
  }
}

/** Takes the section with or without its name around it. Editors send "" or null for "not set". */
function settingsIn(settings: unknown): Settings {
  const { profile, lint }: Record<string, unknown> = Object(Object(settings)[SECTION] ?? settings);
  return {
    ...(typeof profile === "string" && profile !== "" && { profile }),
    ...(typeof lint === "boolean" && { lint }),
  };
}
