// Runs the Go program of internal/playground/wasm, which calls the global "host".
import type { Answer, Files, FromWorker, ToWorker } from "../protocol";

declare const self: DedicatedWorkerGlobalScope;

/** From Go's wasm_exec.js, which the page puts before this script. */
declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}

type Listener = (text: string) => void;

const post = (message: FromWorker) => self.postMessage(message);
let files: Files = new Map();

const started = new Promise<{ lsp: Listener; ask: Listener }>((resolve) => {
  const host = {
    ready(lsp: Listener, ask: Listener) {
      resolve({ lsp, ask });
      post({ kind: "ready" });
    },
    read: (name: string) => files.get(name),
    tell: (message: string) => post({ kind: "lsp", message }),
    progress: (iteration: number, gap: number) => post({ kind: "progress", iteration, gap }),
    answer: (json: string) => post({ kind: "answer", answer: JSON.parse(json) as Answer }),
  };
  Object.assign(self, { host });
});

async function handle(message: ToWorker): Promise<void> {
  switch (message.kind) {
    case "start": {
      const go = new Go();
      await go.run(await WebAssembly.instantiate(message.module, go.importObject));
      throw new Error("it may have run out of memory");
    }
    case "files":
      files = message.files;
      return;
    case "lsp":
      return (await started).lsp(message.message);
    case "question":
      return (await started).ask(JSON.stringify(message.question));
  }
}

self.onmessage = (event: MessageEvent<ToWorker>) =>
  handle(event.data).catch((error: Error) => post({ kind: "crash", reason: error.message }));
