// The right half of the page: solves a model, and shows all that there is to see of it.
import type { Work } from "./address";
import { byId, element, reasonOf, say, show } from "./dom";
import type { Editor } from "./editor";
import type { Engine } from "./engine";
import { Plots } from "./plots";
import type { Answer } from "./protocol";
import { Cancelled, Solver } from "./solver";
import { setUpTabs } from "./tabs";

export class Output {
  private readonly solver: Solver;
  private readonly plots = new Plots(() => void this.draw());
  private readonly section = byId("output", HTMLElement);
  private readonly result = byId("result", HTMLElement);
  private readonly progress = byId("progress", HTMLElement);
  private readonly cancelButton = byId("cancel", HTMLButtonElement);
  private shown?: Work;
  private verdict = "";
  private job?: symbol; // the one in progress

  constructor(
    engine: Engine,
    private readonly editor: Editor,
  ) {
    this.solver = new Solver(engine, (iteration, gap) => {
      this.progress.textContent = `iteration ${iteration}, gap ${gap.toExponential(1)}`;
    });
    this.cancelButton.onclick = () => this.cancel();
    setUpTabs(byId("tabs", HTMLElement), () => void this.draw());
  }

  /** Solves a model, in place of any work in progress. */
  async solve(work: Work, isNewModel: boolean): Promise<void> {
    this.shown = work;
    this.verdict = "";
    this.compare();
    this.plots.clear();
    this.editor.shadeConflict([]);
    this.note("Solving…");
    const finished = await this.run("Solving…", async () => {
      const description = await this.describe(work);
      const answer = description.failure ? description : await this.solver.ask({ task: "solve", ...work });
      show(this.result, answer.failure ?? answer.result);
      this.plots.offer({ ...description, ...answer }, isNewModel);
      if (this.editor.text === work.source) this.editor.shadeConflict(answer.conflict ?? []);
      return (this.verdict = answer.status ? `Verdict: ${answer.status}` : "Not solved: see the error.");
    });
    if (finished) await this.draw();
  }

  /** Scrolls to the output, which on a narrow screen lies under the editor. */
  reveal(): void {
    this.section.scrollIntoView({ block: "nearest" });
  }

  cancel(): void {
    this.solver.cancel();
  }

  /** Marks the output as out of date if the editor holds another text. */
  compare(): void {
    this.section.classList.toggle("stale", this.shown !== undefined && this.shown.source !== this.editor.text);
  }

  private async describe(work: Work): Promise<Answer> {
    const fill = ({ failure, model, explain }: Answer) => {
      show(byId("model", HTMLElement), failure ?? model);
      show(byId("explain", HTMLElement), failure ?? explain);
    };
    fill({});
    const description = await this.solver.ask({ task: "describe", ...work });
    fill(description);
    return description;
  }

  /** Draws the plots that are due, once the solver is free. */
  private async draw(): Promise<void> {
    const work = this.shown;
    if (!work || this.job || !this.plots.waiting) return;
    await this.run("Drawing…", async () => {
      await this.plots.draw((question) => this.solver.ask({ ...question, ...work }));
      return this.verdict;
    });
  }

  /** Runs a job that returns its last words, and reports whether it came to its end. */
  private async run(doing: string, work: () => Promise<string>): Promise<boolean> {
    const job = (this.job = Symbol());
    this.setBusy(doing, true);
    const [words, finished] = await work().then(
      (last) => [last, true] as const,
      (error: unknown) => [error instanceof Cancelled ? "Cancelled." : `The solver has stopped: ${reasonOf(error)}.`, false] as const,
    );
    if (this.job !== job) return false; // a later one has the page
    this.job = undefined;
    this.setBusy(words, false);
    if (this.result.querySelector(":scope > .note")) this.note(words);
    return finished;
  }

  private setBusy(words: string, busy: boolean): void {
    say(words);
    if (!busy && document.activeElement === this.cancelButton) byId("solve", HTMLElement).focus();
    this.cancelButton.disabled = !busy;
    this.section.setAttribute("aria-busy", String(busy));
    this.progress.textContent = "";
  }

  /** Stands in for a result. */
  private note(text: string): void {
    this.result.replaceChildren(element("p", "note", text));
  }
}
