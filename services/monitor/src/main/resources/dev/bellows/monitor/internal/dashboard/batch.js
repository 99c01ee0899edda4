import { batchButtons } from './actions.js';
import { cactus } from './cactus.js';
import { StepChart } from './chart.js';
import { byId, fillFacts, fillOptions, setText } from './dom.js';
import { inBatch } from './filter.js';
import { counted, grouped } from './format.js';
import { STATES, hasEnded, isProved } from './status.js';

/** The choice of a batch, and the chosen one's progress, cactus plot and buttons. */
export class BatchPanel {
  #chart = new StepChart('cactus', 'cactus-legend', 'no-proofs', true);
  #view;
  #buttons;
  #shown;
  #jobs = [];

  constructor(view) {
    this.#view = view;
    this.#buttons = batchButtons(view);
    byId('batches').addEventListener('change', ({ target }) => view.openBatch(target.value || undefined));
    byId('close-batch').addEventListener('click', () => view.openBatch(undefined));
  }

  render(feed) {
    const { batch } = this.#view;
    if (this.#shown !== `${feed.version} ${batch}`) this.#show([...feed.jobs.values()], batch);
    this.#shown = `${feed.version} ${batch}`;
    this.#buttons.render({ name: batch, jobs: this.#jobs }, feed.link === 'live');
  }

  #show(all, batch) {
    showNames([...new Set([...all.map((job) => job.batch), batch])].filter(Boolean).sort(), batch);
    this.#jobs = batch === undefined ? [] : all.filter(inBatch(batch));
    byId('batch').hidden = this.#jobs.length === 0;
    if (this.#jobs.length === 0) return;
    setText(byId('batch-name'), batch);
    showProgress(this.#jobs);
    this.#chart.render(cactus(this.#jobs));
  }
}

function showNames(names, chosen) {
  const select = byId('batches');
  select.hidden = names.length === 0;
  fillOptions(select, names, 'all batches');
  select.value = chosen ?? '';
}

function showProgress(jobs) {
  const ended = jobs.filter(hasEnded).length;
  Object.assign(byId('progress'), { max: jobs.length, value: ended });
  setText(byId('batch-count'), `${grouped(ended)} of ${counted(jobs.length, 'job')} ended`);
  const counts = [
    ...STATES.map((state) => [state, jobs.filter((job) => job.state === state).length]),
    ['proved optimal', jobs.filter(isProved).length],
  ];
  fillFacts(byId('batch-facts'), counts.map(([name, count]) => [name, count > 0 ? grouped(count) : undefined]));
}
