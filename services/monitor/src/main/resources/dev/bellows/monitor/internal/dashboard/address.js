// Browsers limit how often the address may change, and a held key would exceed that.
const REWRITE_MS = 200;

/** The part of the page's address after the #, as query parameters, and the browser's history of it. */
export class Address {
  #gesture;
  #rewrite;
  #timer;

  constructor(onNavigation) {
    window.addEventListener('hashchange', () => {
      clearTimeout(this.#timer);
      this.#gesture = this.#rewrite = undefined;
      onNavigation();
    });
  }

  read() {
    return new URLSearchParams(location.hash.slice(1));
  }

  /** Adds a step for Back to undo. A run of changes by one `gesture`, such as typing, is one step. */
  write(pairs, gesture) {
    const query = String(new URLSearchParams(pairs));
    const target = query ? `#${query}` : location.pathname + location.search;
    clearTimeout(this.#timer);
    if (gesture !== undefined && gesture === this.#gesture) {
      this.#rewrite = target;
      this.#timer = setTimeout(() => this.#flush(), REWRITE_MS);
      return;
    }
    this.#flush();
    if (query === String(this.read())) return;
    history.pushState(null, '', target);
    this.#gesture = gesture;
  }

  #flush() {
    if (this.#rewrite !== undefined) history.replaceState(null, '', this.#rewrite);
    this.#rewrite = undefined;
  }
}
