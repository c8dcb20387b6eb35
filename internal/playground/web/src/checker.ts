// Connects the editor to lmic's language server, which runs in a worker of its own.
import { autocompletion } from "@codemirror/autocomplete";
import { setDiagnostics, type Diagnostic } from "@codemirror/lint";
import { formatKeymap, hoverTooltips, LSPClient, serverCompletionSource, signatureHelp } from "@codemirror/lsp-client";
import { Compartment, StateEffect, type Text } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import type { Position, PublishDiagnosticsParams } from "vscode-languageserver-protocol";
import { element } from "./dom";
import type { Engine, Instance } from "./engine";
import type { FromWorker } from "./protocol";

const uri = "file:///model.lmi";

/** Milliseconds for which the text must stand before it is checked. */
const typingPause = 200;

/** Milliseconds after which a check is ended from outside, as WebAssembly cannot interrupt itself. */
const patience = 10_000;

/** These outlast any one server, and do nothing while there is none. */
const assistance = [
  // Nothing is selected at first, so that Enter still ends a line such as "P > A".
  autocompletion({ override: [serverCompletionSource], selectOnOpen: false }),
  hoverTooltips(),
  signatureHelp(),
  keymap.of(formatKeymap),
];

export class Checker {
  private readonly connection = new Compartment();
  private instance?: Instance; // none after a check was given up, until the next edit
  private client?: LSPClient; // none until the instance is ready
  private deliver?: (message: string) => void;
  private pause?: number;
  private watchdog?: number;

  constructor(
    private readonly engine: Engine,
    private readonly view: EditorView,
  ) {
    const edits = EditorView.updateListener.of((update) => update.docChanged && this.edited());
    view.dispatch({ effects: StateEffect.appendConfig.of([this.connection.of([]), assistance, edits]) });
    this.restart();
  }

  /** Checks the text in a new worker, which gets the engine's present files. */
  restart(): void {
    this.stop();
    this.instance = this.engine.start((message) => this.receive(message));
    this.instance.send({ kind: "files", files: this.engine.files });
  }

  private stop(): void {
    this.rest();
    this.view.dispatch({ effects: this.connection.reconfigure([]) });
    this.instance?.stop();
    this.instance = this.client = this.deliver = undefined;
  }

  private receive(message: FromWorker): void {
    switch (message.kind) {
      case "ready":
        return this.connect();
      case "lsp":
        return this.deliver?.(message.message);
      case "crash":
        return this.giveUp(`the check has stopped: ${message.reason}`);
    }
  }

  private connect(): void {
    const instance = this.instance;
    this.client = new LSPClient({
      timeout: patience,
      sanitizeHTML: textOnly,
      notificationHandlers: { "textDocument/publishDiagnostics": (_, params: PublishDiagnosticsParams) => this.publish(params) },
    }).connect({
      send: (message) => {
        instance?.send({ kind: "lsp", message });
        if (isEdit(message)) this.watch();
      },
      subscribe: (handler) => (this.deliver = handler),
      unsubscribe: () => (this.deliver = undefined),
    });
    this.view.dispatch({ effects: this.connection.reconfigure(this.client.plugin(uri)) });
  }

  private edited(): void {
    clearTimeout(this.pause);
    this.pause = window.setTimeout(() => (this.instance ? this.client?.sync() : this.restart()), typingPause);
  }

  /** Expects diagnostics, as every edit leads to some. If the text that hangs is gone, the new one gets its turn. */
  private watch(): void {
    if (!this.client || this.watchdog !== undefined) return;
    const text = this.view.state.doc;
    this.watchdog = window.setTimeout(() => {
      if (text === this.view.state.doc) this.giveUp("this model takes too long to check as you type");
      else this.restart();
    }, patience);
  }

  private rest(): void {
    clearTimeout(this.watchdog);
    this.watchdog = undefined;
  }

  private giveUp(message: string): void {
    this.stop();
    this.view.dispatch(setDiagnostics(this.view.state, [{ from: 0, to: 0, severity: "info", message }]));
  }

  private publish({ version, diagnostics }: PublishDiagnosticsParams): boolean {
    this.rest();
    const { state } = this.view;
    const checked = this.client?.workspace.getFile(uri);
    if (checked?.version !== version) this.watch(); // a later text is being checked
    if (!checked || checked.version !== version || !checked.doc.eq(state.doc)) return true;
    const marks = diagnostics.map(({ range, severity, message }): Diagnostic => ({
      from: offsetOf(state.doc, range.start),
      to: offsetOf(state.doc, range.end),
      severity: severity === 1 ? "error" : severity === 2 ? "warning" : "info",
      message: typeof message === "string" ? message : message.value,
    }));
    this.view.dispatch(setDiagnostics(state, marks));
    return true;
  }
}

function isEdit(message: string): boolean {
  const { method } = JSON.parse(message) as { method?: string };
  return method === "textDocument/didOpen" || method === "textDocument/didChange";
}

function offsetOf(doc: Text, position: Position): number {
  const line = doc.line(Math.min(position.line + 1, doc.lines));
  return Math.min(line.from + position.character, line.to);
}

/** Reduces help, which can come from a model's comments, to paragraphs of text and of code. */
function textOnly(html: string): string {
  const blocks = [...new DOMParser().parseFromString(html, "text/html").body.children];
  return blocks.map((block) => element(block.tagName === "PRE" ? "pre" : "p", "", block.textContent.trimEnd()).outerHTML).join("");
}
