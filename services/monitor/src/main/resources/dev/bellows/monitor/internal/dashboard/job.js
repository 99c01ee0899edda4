import { jobButtons } from './actions.js';
import { JobCharts } from './curves.js';
import { Details } from './details.js';
import { byId } from './dom.js';
import { showReport } from './report.js';
import { hasEnded } from './status.js';

/** The opened job, with the ticked ones in its charts. */
export class JobPanel {
  #charts = new JobCharts();
  #view;
  #details;
  #buttons;

  constructor(view, onChange) {
    this.#view = view;
    this.#details = new Details(onChange);
    this.#buttons = jobButtons(view);
    byId('close').addEventListener('click', () => this.#close());
    byId('untick').addEventListener('click', () => view.set({ ticked: new Set() }));
    byId('measure').addEventListener('change', ({ target }) => view.set({ measure: target.value }));
    window.addEventListener('keydown', ({ key, target }) => {
      // Escape has other work in the dialog, and in a filter that has text.
      const taken = byId('dialog').open || (target === byId('search') && target.value !== '');
      if (key === 'Escape' && !taken) this.#close();
    });
  }

  render(feed) {
    const { opened, ticked, measure } = this.#view;
    const job = feed.jobs.get(opened);
    const wasHidden = byId('detail').hidden;
    byId('detail').hidden = !job;
    if (!job) return;
    if (wasHidden) byId('side').scrollTop = 0;
    const charted = this.#view.chosen().map((id) => feed.jobs.get(id)).filter(Boolean);
    this.#details.follow(charted);
    if (feed.link === 'live') this.#details.refresh();
    showReport(job, this.#details.get(job.job)?.rules);
    this.#buttons.render(job, feed.link === 'live');
    this.#charts.render(charted, (id) => this.#details.get(id), measure);
    byId('orders').hidden = hasEnded(job);
    byId('measure').value = measure;
    byId('untick').hidden = ticked.size === 0;
  }

  #close() {
    if (byId('detail').contains(document.activeElement)) byId('table').focus({ preventScroll: true });
    this.#view.open(undefined);
  }
}
