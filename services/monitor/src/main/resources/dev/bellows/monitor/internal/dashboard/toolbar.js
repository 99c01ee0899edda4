import { tickedButtons } from './actions.js';
import { Buttons } from './buttons.js';
import { byId, setText } from './dom.js';
import { saveTable } from './downloads.js';
import { inBatch } from './filter.js';
import { grouped } from './format.js';
import { hasEnded } from './status.js';

/** What surrounds the table: its filter, its counts, its buttons, and the words that stand in for it. */
export class Toolbar {
  #view;
  #ticked;
  #shown = new Buttons({
    export: { verb: 'export', applies: (jobs) => jobs.length > 0, run: saveTable },
  }, () => 'the table');

  constructor(view) {
    this.#view = view;
    this.#ticked = tickedButtons(view);
    byId('search').addEventListener('input', ({ target }) => view.set({ words: target.value }, 'typing'));
    byId('state').addEventListener('change', ({ target }) => view.set({ state: target.value }));
  }

  render(feed, shown) {
    const { batch, words, state, ticked } = this.#view;
    for (const [id, value] of [['search', words], ['state', state]]) {
      if (byId(id).value !== value) byId(id).value = value;
    }
    const all = [...feed.jobs.values()].filter(inBatch(batch));
    const active = all.filter((job) => !hasEnded(job)).length;
    const whole = `${grouped(all.length)} in ${batch === undefined ? 'all' : 'the batch'}`;
    const count = shown.length < all.length ? `${grouped(shown.length)} shown of ${whole}` : whole;
    setText(byId('count'), all.length === 0 ? '' : `${count}, ${grouped(active)} not ended`);
    byId('waiting').hidden = feed.everSynced;
    byId('empty').hidden = !feed.everSynced || feed.jobs.size > 0;
    byId('no-match').hidden = feed.jobs.size === 0 || shown.length > 0;
    this.#shown.render(shown, feed.link === 'live');
    this.#ticked.render([...ticked].map((id) => feed.jobs.get(id)).filter(Boolean), feed.link === 'live');
  }
}
