import type { Markup } from "./protocol";

/** Returns the element of index.html with that id, which must be of that kind. */
export function byId<T extends HTMLElement>(id: string, kind: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${kind.name} #${id}`);
  return found;
}

/** Makes an element. Strings among its children stay text. */
export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** The one place where a string becomes markup. */
export function show(target: HTMLElement, markup: Markup | undefined): void {
  target.innerHTML = markup ?? "";
}

/** Puts a line in the status bar, which screen readers announce. */
export function say(text: string): void {
  byId("status", HTMLElement).textContent = text;
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
