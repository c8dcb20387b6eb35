// The page: ties the editor, the address and the toolbar to the checker and the output.
import { formatDocument } from "@codemirror/lsp-client";
import { Address, longestShared, type Work } from "./address";
import { Checker } from "./checker";
import { byId, element, reasonOf, say } from "./dom";
import { Editor } from "./editor";
import { Engine } from "./engine";
import { fillMenu, loadExamples, type Examples } from "./examples";
import { addFiles, saveModel } from "./files";
import { Output } from "./output";

const damagedLink: Work = { source: "# This link is damaged, or names an example that is not here.\n", method: "auto" };

class Page {
  private readonly menu = byId("examples", HTMLSelectElement);
  private readonly method = byId("method", HTMLSelectElement);
  private readonly address: Address;
  private readonly editor: Editor;
  private output?: Output; // none until the engine is loaded; the editor works before then

  constructor(private readonly examples: Examples) {
    this.address = new Address(examples);
    const work = this.address.draft() ?? this.address.read() ?? damagedLink;
    this.editor = new Editor(byId("editor", HTMLElement), work.source, () => this.edited());
    fillMenu(this.menu, examples);
    this.setControls(work);

    this.menu.onchange = () => this.open(examples.models.get(this.menu.value) ?? "");
    this.method.onchange = () => {
      this.edited();
      this.solve();
    };
    byId("share", HTMLElement).onclick = () => void this.share();
    byId("save", HTMLElement).onclick = () => saveModel(this.editor.text);
    window.onhashchange = () => this.present(this.address.read() ?? damagedLink);
  }

  /** Brings in all that needs the compiler. */
  start(engine: Engine): void {
    const checker = new Checker(engine, this.editor.view);
    this.output = new Output(engine, this.editor);
    const chooser = byId("chooser", HTMLInputElement);
    chooser.onchange = () => {
      this.openFiles([...(chooser.files ?? [])], engine, checker).catch((error) => say(`Cannot open it: ${reasonOf(error)}`));
      chooser.value = "";
    };
    const actions = {
      solve: () => {
        this.solve();
        this.output?.reveal();
      },
      format: () => formatDocument(this.editor.view),
      open: () => chooser.click(),
    };
    for (const [id, action] of Object.entries(actions)) {
      Object.assign(byId(id, HTMLButtonElement), { onclick: action, disabled: false });
    }
    window.addEventListener("keydown", (event) => this.shortcut(event), { capture: true });
    this.solve(true);
  }

  private get work(): Work {
    return { source: this.editor.text, method: this.method.value };
  }

  private solve(isNewModel = false): void {
    void this.output?.solve(this.work, isNewModel);
  }

  private shortcut(event: KeyboardEvent): void {
    if (!event.ctrlKey && !event.metaKey) return;
    if (event.key === "Enter") this.solve();
    else if (event.key === ".") this.output?.cancel();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  private edited(): void {
    this.setControls(this.work);
    this.address.update(this.work);
    this.output?.compare();
  }

  private setControls({ source, method }: Work): void {
    this.menu.value = this.address.exampleOf(source) ?? "";
    this.method.value = method;
    this.method.value ||= "auto"; // a link may name one that the menu lacks
  }

  private open(source: string): void {
    const next = { ...this.work, source };
    this.address.push(this.work, next);
    this.present(next);
  }

  private present(work: Work): void {
    this.setControls(work);
    this.editor.replace(work.source);
    this.solve(true);
  }

  private async openFiles(chosen: File[], engine: Engine, checker: Checker): Promise<void> {
    const model = await addFiles(chosen, engine.files);
    checker.restart();
    const own = [...engine.files.keys()].filter((name) => engine.files.get(name) !== this.examples.data.get(name));
    byId("files", HTMLElement).textContent = `Files for load and import: ${own.join(", ")}`;
    if (model === undefined) this.solve();
    else this.open(model);
  }

  private async share(): Promise<void> {
    if (this.editor.text.length > longestShared) return say("This model is too long for a link. Save it as a file.");
    this.address.write(this.work);
    try {
      await navigator.clipboard.writeText(location.href);
      say("The link to this model is copied.");
    } catch {
      say("Copy the link from the address bar: it holds the model.");
    }
  }
}

async function main(): Promise<void> {
  if (location.protocol === "file:") {
    throw new Error('browsers run it only from a web server; try "lmic play", or "python3 -m http.server" in this folder');
  }
  const examples = await loadExamples();
  const page = new Page(examples);
  page.start(await Engine.load(new Map(examples.data)));
  // Browsers allow a service worker only over HTTPS and on this machine. The page works without.
  if ("serviceWorker" in navigator) await navigator.serviceWorker.register("offline.js").catch(() => undefined);
}

main().catch((error: unknown) => {
  say("The playground cannot start.");
  byId("result", HTMLElement).replaceChildren(element("p", "verdict error", `The playground cannot start: ${reasonOf(error)}.`));
});
