import type { Files, FromWorker, ToWorker } from "./protocol";

/** Fetches a file of the site. */
export async function download(name: string): Promise<Response> {
  const response = await fetch(name, { cache: "no-cache" }).catch(() => undefined);
  if (!response?.ok) throw new Error(`${name} cannot be fetched${response ? ` (status ${response.status})` : ""}`);
  return response;
}

/** The compiled program and its files. Once it is loaded, starting a worker needs no network. */
export class Engine {
  private constructor(
    private readonly module: WebAssembly.Module,
    private readonly script: string,
    readonly files: Files,
  ) {}

  static async load(files: Files): Promise<Engine> {
    const text = async (name: string) => (await download(name)).text();
    const [module, ...scripts] = await Promise.all([compile(), text("wasm_exec.js"), text("worker.js")]);
    const script = URL.createObjectURL(new Blob([scripts.join("\n")], { type: "text/javascript" }));
    return new Engine(module, script, files);
  }

  /** Starts the program in a new worker. */
  start(receive: (message: FromWorker) => void): Instance {
    const worker = new Worker(this.script);
    worker.onmessage = (event: MessageEvent<FromWorker>) => receive(event.data);
    worker.onerror = (event) => receive({ kind: "crash", reason: event.message });
    const instance: Instance = {
      send: (message) => worker.postMessage(message),
      stop() {
        worker.onmessage = worker.onerror = null;
        worker.terminate();
      },
    };
    instance.send({ kind: "start", module: this.module });
    return instance;
  }
}

export interface Instance {
  send(message: ToWorker): void;
  /** Ends it at once, whatever it is doing. No message arrives afterwards. */
  stop(): void;
}

async function compile(): Promise<WebAssembly.Module> {
  const bytes = (await download("lmic.wasm.gzip")).body?.pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compileStreaming(new Response(bytes, { headers: { "Content-Type": "application/wasm" } }));
}
