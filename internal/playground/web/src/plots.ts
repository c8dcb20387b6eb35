import { byId, element, show } from "./dom";
import type { Answer, Question } from "./protocol";

export type PlotQuestion = Omit<Question, "source" | "method">;

/** A text field that follows lmic's suggestions until the user types in it. */
class Field {
  private readonly input: HTMLInputElement;
  private suggested = "";

  constructor(id: string) {
    this.input = byId(id, HTMLInputElement);
  }

  get value(): string {
    return this.input.value.trim();
  }

  suggest(text: string, overrule: boolean): void {
    if (overrule || this.value === this.suggested || this.value === "") this.input.value = text;
    this.suggested = text;
  }
}

/** The pictures that take solves of their own, and so are drawn only when they are looked at. */
export class Plots {
  private readonly system = new Field("system");
  private readonly axes = [new Field("x-axis"), new Field("y-axis")] as const;
  private readonly iterates = byId("iterates", HTMLInputElement);
  private readonly due = new Set<"portrait" | "project">();

  constructor(onRequest: () => void) {
    for (const task of ["portrait", "project"] as const) {
      byId(`${task}-form`, HTMLFormElement).onsubmit = (event) => {
        event.preventDefault();
        this.due.add(task);
        onRequest();
      };
    }
  }

  clear(): void {
    this.due.clear();
    for (const id of ["portrait", "project", "convergence"]) show(byId(id, HTMLElement), undefined);
  }

  /** Prepares for a model that has been solved. What was typed for another model is dropped. */
  offer({ figure, system, axes }: Answer, isNewModel: boolean): void {
    show(byId("convergence", HTMLElement), figure);
    this.system.suggest(system ?? "", isNewModel);
    this.axes.forEach((field, k) => field.suggest(axes?.[k] ?? "", isNewModel));
    if (this.system.value) this.due.add("portrait");
    if (this.axes.every((field) => field.value)) this.due.add("project");
  }

  get waiting(): boolean {
    return this.due.size > 0 && !byId("plots", HTMLElement).hidden;
  }

  async draw(ask: (question: PlotQuestion) => Promise<Answer>): Promise<void> {
    for (const task of this.due) {
      this.due.delete(task);
      const place = byId(task, HTMLElement);
      const [x, y] = this.axes;
      place.replaceChildren(element("p", "note", "Drawing…"));
      const answer = await ask({ task, system: this.system.value, axes: [x.value, y.value], iterates: this.iterates.checked })
        .finally(() => show(place, undefined));
      show(place, answer.failure ?? answer.figure);
    }
  }
}
