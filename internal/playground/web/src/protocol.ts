// What the page and its workers say to each other. Question and Answer are Request and Response
// of the Go package internal/playground/answer.

export interface Question {
  task: "describe" | "solve" | "portrait" | "project";
  source: string;
  method: string;
  system?: string;
  axes?: [string, string];
  iterates?: boolean;
}

/** HTML or SVG that lmic made, in which it has escaped the user's text. */
export type Markup = string & { readonly escaped: unique symbol };

export interface Answer {
  failure?: Markup;
  model?: Markup;
  explain?: Markup;
  axes?: [string, string];
  status?: string;
  result?: Markup;
  conflict?: number[];
  system?: string;
  figure?: Markup;
}

/** The files that a model may load or import, by name. */
export type Files = Map<string, Uint8Array>;

export type ToWorker =
  | { kind: "start"; module: WebAssembly.Module }
  | { kind: "files"; files: Files }
  | { kind: "lsp"; message: string }
  | { kind: "question"; question: Question };

export type FromWorker =
  | { kind: "ready" }
  | { kind: "lsp"; message: string }
  | { kind: "progress"; iteration: number; gap: number }
  | { kind: "answer"; answer: Answer }
  | { kind: "crash"; reason: string };
