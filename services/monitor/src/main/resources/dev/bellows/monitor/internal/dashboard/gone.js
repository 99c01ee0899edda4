import { byId, element, fill, setText } from './dom.js';
import { inBatch } from './filter.js';

/** Says which jobs and batch of the view the server does not have. */
export class GonePanel {
  #view;
  #expected = new Map();
  #jobs = [];
  #batch;

  constructor(view) {
    this.#view = view;
    byId('forget').addEventListener('click', () => view.forget(this.#jobs, this.#batch));
  }

  /** A job that was just submitted takes a moment to reach the list. Neither it nor its batch is gone. */
  expect(id, batch) {
    this.#expected.set(id, batch);
  }

  render({ jobs, everSynced }) {
    const expected = this.#expected;
    expected.forEach((_, id) => jobs.has(id) && expected.delete(id));
    const { batch } = this.#view;
    const hasBatch = batch === undefined || [...expected.values()].includes(batch) || [...jobs.values()].some(inBatch(batch));
    this.#batch = hasBatch ? undefined : batch;
    this.#jobs = this.#view.chosen().filter((id) => !jobs.has(id) && !expected.has(id));
    const missing = [...(hasBatch ? [] : [`batch ${batch}`]), ...this.#jobs.map((id) => `job ${id}`)];
    byId('gone').hidden = !everSynced || missing.length === 0;
    fill(byId('gone-list'), missing, () => element('p', '', 'banner'), (node, what) => {
      setText(node, `There is no ${what}. It has been deleted, or the link is for another server.`);
    });
  }
}
