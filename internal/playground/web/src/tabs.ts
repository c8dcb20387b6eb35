import { byId } from "./dom";

/** A row of tabs as WAI-ARIA describes it: one stop for Tab, and arrow keys within. */
export function setUpTabs(list: HTMLElement, onSelect: () => void): void {
  const tabs = [...list.querySelectorAll<HTMLElement>("[role=tab]")];
  const select = (chosen: HTMLElement) => {
    for (const tab of tabs) {
      tab.setAttribute("aria-selected", String(tab === chosen));
      tab.tabIndex = tab === chosen ? 0 : -1;
      byId(tab.getAttribute("aria-controls") ?? "", HTMLElement).hidden = tab !== chosen;
    }
    chosen.focus();
    onSelect();
  };
  tabs.forEach((tab, k) => {
    const moves: Record<string, number> = { ArrowLeft: k - 1, ArrowRight: (k + 1) % tabs.length, Home: 0, End: -1 };
    tab.onclick = () => select(tab);
    tab.onkeydown = (event) => {
      const move = moves[event.key];
      if (move === undefined || event.altKey) return;
      event.preventDefault();
      select(tabs.at(move) ?? tab);
    };
  });
}
