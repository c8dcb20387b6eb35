// Opening and saving files. None of them leaves the browser.
import type { Files } from "./protocol";

/** Adds files to those that a model may load or import, and returns the text of the first model among them. */
export async function addFiles(chosen: File[], files: Files): Promise<string | undefined> {
  let model: string | undefined;
  for (const file of chosen) {
    const content = new Uint8Array(await file.arrayBuffer());
    files.set(file.name, content);
    if (/\.lmi$/i.test(file.name)) model ??= decode(content);
  }
  return model;
}

/** Reads the encodings that the command reads: UTF-16 with its mark, UTF-8, or else Windows-1252. */
function decode(content: Uint8Array): string {
  const encoding = content[0] === 0xff ? "utf-16le" : content[0] === 0xfe ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(content);
  } catch {
    return new TextDecoder("windows-1252").decode(content);
  }
}

export function saveModel(source: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([source], { type: "application/octet-stream" }));
  link.download = "model.lmi";
  link.click();
  URL.revokeObjectURL(link.href);
}
