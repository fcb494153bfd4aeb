// A roving tabindex: it makes a grid of buttons one stop for the Tab key, with the arrow keys to move within it.

export class RovingFocus {
  #grid;
  /** @type {Element | undefined} */
  #stop;

  /** @param {HTMLElement} grid */
  constructor(grid) {
    this.#grid = grid;
    grid.addEventListener("focusin", () => {
      this.#stop = document.activeElement ?? undefined;
      this.settle();
    });
    grid.addEventListener("keydown", (event) => this.#move(event));
  }

  #shown() {
    return [...this.#grid.querySelectorAll("button")].filter((button) => !button.hidden);
  }

  /** Call it whenever buttons have come or gone. */
  settle() {
    const shown = this.#shown();
    const stop = shown.find((button) => button === this.#stop) ?? shown[0];
    for (const button of shown) button.tabIndex = button === stop ? 0 : -1;
  }

  /** @param {KeyboardEvent} event */
  #move(event) {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const shown = this.#shown();
    const at = shown.findIndex((button) => button.matches(":focus"));
    const columns = getComputedStyle(this.#grid).gridTemplateColumns.split(" ").length;
    /** @type {Record<string, number | undefined>} */
    const places = {
      ArrowLeft: at - 1,
      ArrowRight: at + 1,
      ArrowUp: at - columns,
      ArrowDown: at + columns,
      Home: 0,
      End: shown.length - 1,
    };
    const to = places[event.key];
    if (to === undefined) return;
    event.preventDefault();
    shown[to]?.focus();
  }
}
