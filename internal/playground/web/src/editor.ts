import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching, HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, nextDiagnostic } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, highlightSpecialChars, keymap, lineNumbers, type DecorationSet } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { lmi } from "./language";
import { problemList } from "./problems";

const colours = HighlightStyle.define([
  { tag: tags.comment, color: "var(--faint)" },
  { tag: [tags.keyword, tags.compareOperator], color: "var(--keyword)", fontWeight: "600" },
  { tag: [tags.number, tags.atom], color: "var(--number)" },
  { tag: [tags.string, tags.typeName], color: "var(--type)" },
  { tag: tags.function(tags.variableName), color: "var(--accent)" },
  { tag: tags.labelName, color: "var(--type)", fontStyle: "italic" },
]);

const setConflict = StateEffect.define<number[]>();

/** Shades the lines of the constraints that cannot hold together, until the next edit. */
const conflict = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(shaded, { effects, docChanged, newDoc }) {
    const lines = effects.find((effect) => effect.is(setConflict))?.value;
    if (!lines) return docChanged ? Decoration.none : shaded;
    const shade = Decoration.line({ class: "conflict" });
    return Decoration.set([...new Set(lines)].map((line) => shade.range(newDoc.line(line).from)), true);
  },
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  readonly view: EditorView;

  /** Tab is not bound, so that it leaves the editor as it leaves any other control. */
  constructor(parent: HTMLElement, text: string, onEdit: () => void) {
    const extensions = [
      lintGutter(),
      lineNumbers(),
      highlightSpecialChars(),
      history(),
      bracketMatching(),
      lmi,
      syntaxHighlighting(colours),
      conflict,
      problemList,
      keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, { key: "F8", run: nextDiagnostic }]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Model" }),
      EditorView.updateListener.of((update) => update.docChanged && onEdit()),
    ];
    this.view = new EditorView({ parent, doc: text, extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Replaces the whole text, as one step that can be undone. */
  replace(text: string): void {
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: text },
      selection: { anchor: 0 },
      scrollIntoView: true,
      annotations: isolateHistory.of("full"),
    });
  }

  shadeConflict(lines: number[]): void {
    this.view.dispatch({ effects: setConflict.of(lines) });
  }
}
