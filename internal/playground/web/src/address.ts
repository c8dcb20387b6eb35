// Keeps the work in the fragment of the page's address, which a browser sends to no server.
import { firstExample, fromBase64, type Examples } from "./examples";

export interface Work {
  source: string;
  method: string;
}

/** Characters of a model that a link may hold. Browsers refuse addresses that are much longer. */
export const longestShared = 100_000;

/** Milliseconds between an edit and the change of address, which browsers allow only so often. */
const pause = 300;

const draftKey = `lmic draft at ${location.pathname}`;

export class Address {
  private timer?: number;

  constructor(private readonly examples: Examples) {}

  /** Returns the example that has this text, if one has. */
  exampleOf(source: string): string | undefined {
    return [...this.examples.models].find(([, text]) => text === source)?.[0];
  }

  /** Returns the work at the present address, or undefined if the link is damaged. */
  read(): Work | undefined {
    clearTimeout(this.timer);
    const fields = new URLSearchParams(location.hash.slice(1));
    const encoded = fields.get("model");
    const source = encoded === null ? this.examples.models.get(fields.get("example") ?? firstExample) : decode(encoded);
    return source === undefined ? undefined : { source, method: fields.get("method") ?? "auto" };
  }

  /** Returns work that the address did not hold yet, or could not, when the page was reloaded. */
  draft(): Work | undefined {
    try {
      const draft = JSON.parse(sessionStorage.getItem(draftKey) ?? "null") as { hash: string; work: Work } | null;
      return draft?.hash === location.hash ? draft.work : undefined;
    } catch {
      return undefined; // storage may be switched off
    }
  }

  /** Records an edit: at once as a draft, and soon in the address. */
  update(work: Work): void {
    saveDraft(work);
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.write(work), pause);
  }

  write(work: Work): void {
    clearTimeout(this.timer);
    history.replaceState(null, "", this.fragmentOf(work));
    saveDraft(work);
  }

  /** Moves on to other work, so that the browser's Back returns to the present one. */
  push(present: Work, next: Work): void {
    this.write(present);
    history.pushState(null, "", this.fragmentOf(next));
  }

  private fragmentOf({ source, method }: Work): string {
    const example = this.exampleOf(source);
    const model = example ? `example=${example}` : `model=${source.length <= longestShared ? encode(source) : ""}`;
    return method === "auto" ? `#${model}` : `#${model}&method=${method}`;
  }
}

function saveDraft(work: Work): void {
  try {
    sessionStorage.setItem(draftKey, JSON.stringify({ hash: location.hash, work }));
  } catch {
    // Storage is full or switched off. The address still holds the model.
  }
}

/** Returns UTF-8 in the URL-safe form of base 64. */
function encode(text: string): string {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte));
  return btoa(bytes.join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function decode(encoded: string): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(fromBase64(encoded.replaceAll("-", "+").replaceAll("_", "/")));
  } catch {
    return undefined;
  }
}
