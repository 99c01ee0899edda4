import { notify } from './notices.js';

// With the opened job, one for each colour of style.css.
const MOST_TICKED = 8;

/** The batch, the opened job and the overlaid ones. They are kept in the address, so that a view can be linked to. */
export class Choice {
  batch;
  opened;
  ticked;

  #onChange;
  #addressTimer;
  #arrived = new Set();

  constructor(onChange) {
    this.#onChange = onChange;
    this.#readAddress();
    window.addEventListener('hashchange', () => {
      this.#readAddress();
      onChange();
    });
  }

  openBatch(name) {
    this.batch = name;
    this.opened = undefined;
    this.untickAll();
  }

  open(id) {
    this.opened = id;
    this.#changed();
  }

  toggle(id) {
    if (!this.ticked.delete(id)) {
      if (this.ticked.size < MOST_TICKED) this.ticked.add(id);
      else notify('warning', `At most ${MOST_TICKED} jobs can be ticked.`);
    }
    if (this.ticked.has(id)) this.opened = id;
    else if (this.opened === id) this.opened = [...this.ticked].at(-1) ?? id;
    this.#changed();
  }

  untickAll() {
    this.ticked.clear();
    this.#changed();
  }

  /** Unticks jobs that are gone. One that was never in the list stays, since it may be on its way. */
  keepOnly(jobs) {
    for (const id of this.ticked) {
      if (jobs.has(id)) this.#arrived.add(id);
      else if (this.#arrived.delete(id)) this.ticked.delete(id);
    }
  }

  /** Returns the jobs that the chart shows. */
  charted(jobs) {
    return [...new Set([...this.ticked, this.opened])].map((id) => jobs.get(id)).filter(Boolean);
  }

  #readAddress() {
    const address = new URLSearchParams(location.hash.slice(1));
    this.batch = address.get('batch') || undefined;
    this.ticked = new Set(address.getAll('overlay').slice(0, MOST_TICKED));
    this.opened = address.get('job') ?? [...this.ticked][0];
  }

  #changed() {
    const pairs = [['batch', this.batch], ['job', this.opened], ...[...this.ticked].map((id) => ['overlay', id])]
      .filter(([, value]) => value !== undefined);
    this.#onChange();
    // Browsers limit how often the address may change, and a held arrow key would exceed that.
    clearTimeout(this.#addressTimer);
    this.#addressTimer = setTimeout(() => history.replaceState(null, '', `#${new URLSearchParams(pairs)}`), 200);
  }
}
