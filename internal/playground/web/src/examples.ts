import { download } from "./engine";
import type { Files } from "./protocol";

export interface Examples {
  /** Their texts, by topic/name. */
  models: Map<string, string>;
  data: Files;
}

/** What a first visit shows. Its topic leads the menu. */
export const firstExample = "lyapunov/continuous";

export async function loadExamples(): Promise<Examples> {
  const all = (await (await download("examples.json")).json()) as Record<"models" | "data", Record<string, string>>;
  return {
    models: new Map(Object.entries(all.models)),
    data: new Map(Object.entries(all.data).map(([name, base64]) => [name, fromBase64(base64)])),
  };
}

export function fromBase64(text: string): Uint8Array {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

/** Adds a group of options for each topic. */
export function fillMenu(menu: HTMLSelectElement, examples: Examples): void {
  const groups = new Map<string, HTMLOptGroupElement>();
  for (const path of new Set([firstExample, ...examples.models.keys()])) {
    const [folder = "", name = ""] = path.split("/");
    const topic = folder.charAt(0).toUpperCase() + folder.slice(1);
    const group = groups.get(topic) ?? Object.assign(document.createElement("optgroup"), { label: topic });
    group.append(new Option(`${topic}: ${name.replaceAll("-", " ")}`, path));
    groups.set(topic, group);
  }
  menu.append(...groups.values());
}
