// The list under the editor. It shows each fault with its cure to those who cannot hover.
import { forEachDiagnostic, setDiagnosticsEffect } from "@codemirror/lint";
import { EditorView } from "@codemirror/view";
import { byId, element } from "./dom";

export const problemList = EditorView.updateListener.of(({ transactions, view }) => {
  if (!transactions.some(({ effects }) => effects.some((effect) => effect.is(setDiagnosticsEffect)))) return;
  const items: HTMLElement[] = [];
  forEachDiagnostic(view.state, ({ severity, message }, from, to) => {
    const [fault = "", cure] = message.split("\nhint: ");
    const place = element("button", "", `line ${view.state.doc.lineAt(from).number}`);
    place.onclick = () => {
      const end = view.state.doc.length; // the text may have been edited since
      view.dispatch({ selection: { anchor: Math.min(from, end), head: Math.min(to, end) }, scrollIntoView: true });
      view.focus();
    };
    const text = element("div", "", fault, cure ? element("p", "cure", `Hint: ${cure}`) : "");
    items.push(element("li", severity, place, text));
  });
  byId("problems", HTMLElement).replaceChildren(...(items.length ? items : [element("li", "none", "No errors.")]));
});
