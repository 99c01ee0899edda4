import { Address } from './address.js';
import { columnOf } from './columns.js';
import { notify } from './notices.js';
import { STATES } from './status.js';

// With the opened job, one for each colour of style.css.
const MOST_TICKED = 8;

const USUAL_SORT = '-submitted';

/** All that the user has chosen to see. It is kept in the address, so that it can be linked to and undone with Back. */
export class View {
  batch;
  opened;
  ticked;
  /** The filter's text. */
  words;
  /** A state, 'active' for all that have not ended, or empty. */
  state;
  /** The key of a column. */
  sort;
  descending;
  /** kernel_vertices or kernel_edges. */
  measure;

  #onChange;
  #address;

  constructor(onChange) {
    this.#onChange = onChange;
    this.#address = new Address(() => {
      this.#read();
      onChange();
    });
    this.#read();
  }

  /** Sets fields. Changes by one `gesture` are undone together. */
  set(fields, gesture) {
    Object.assign(this, fields);
    this.#address.write(this.#pairs(), gesture);
    this.#onChange();
  }

  openBatch(batch) {
    this.set({ batch, opened: undefined, ticked: new Set() });
  }

  open(id) {
    this.set({ opened: id });
  }

  stepTo(id) {
    this.set({ opened: id }, 'stepping');
  }

  sortBy(sort) {
    this.set({ sort, descending: sort === this.sort && !this.descending });
  }

  toggle(id) {
    if (!this.ticked.delete(id)) {
      if (this.ticked.size < MOST_TICKED) this.ticked.add(id);
      else notify('warning', `At most ${MOST_TICKED} jobs can be ticked.`);
    }
    if (this.ticked.has(id)) this.open(id);
    else this.open(this.opened === id ? [...this.ticked].at(-1) ?? id : this.opened);
  }

  /** Closes and unticks the jobs, and leaves the batch if it is the one named. */
  forget(ids, batch) {
    ids.forEach((id) => this.ticked.delete(id));
    this.set({
      opened: ids.includes(this.opened) ? undefined : this.opened,
      batch: batch === this.batch ? undefined : this.batch,
    });
  }

  /** Returns the ids of the ticked jobs and the opened one. */
  chosen() {
    return [...new Set([...this.ticked, this.opened])].filter((id) => id !== undefined);
  }

  #read() {
    const address = this.#address.read();
    this.batch = address.get('batch') || undefined;
    this.ticked = new Set(address.getAll('overlay').slice(0, MOST_TICKED));
    this.opened = (address.get('job') ?? [...this.ticked][0]) || undefined;
    this.words = address.get('filter') ?? '';
    this.state = ['active', ...STATES].find((state) => state === address.get('state')) ?? '';
    const sort = [address.get('sort') ?? '', USUAL_SORT].find((text) => columnOf(text.replace(/^-/, '')));
    this.descending = sort.startsWith('-');
    this.sort = sort.replace(/^-/, '');
    this.measure = address.get('measure') === 'edges' ? 'kernel_edges' : 'kernel_vertices';
  }

  #pairs() {
    const sort = (this.descending ? '-' : '') + this.sort;
    return [
      ['batch', this.batch],
      ['filter', this.words || undefined],
      ['state', this.state || undefined],
      ['sort', sort === USUAL_SORT ? undefined : sort],
      ['measure', this.measure === 'kernel_edges' ? 'edges' : undefined],
      // Without the key, the first ticked job would open.
      ['job', this.opened ?? (this.ticked.size > 0 ? '' : undefined)],
      ...[...this.ticked].map((id) => ['overlay', id]),
    ].filter(([, value]) => value !== undefined);
  }
}
