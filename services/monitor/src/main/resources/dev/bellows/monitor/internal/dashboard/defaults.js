import { request } from './api.js';
import { byId, element, fillOptions } from './dom.js';
import { timeLimitOf } from './status.js';

/** Puts the server's defaults, and the names that it knows, into both forms. */
export class Defaults {
  #wasLive = false;
  #shown;

  /** Asks at each connection, since the server may have come back with other settings. */
  render({ link }) {
    // Without an answer the forms still work: what is left empty takes the server's setting.
    if (link === 'live' && !this.#wasLive) this.#load().catch(() => {});
    this.#wasLive = link === 'live';
  }

  async #load() {
    const text = await (await request('defaults')).text();
    if (text !== this.#shown) show(JSON.parse(text));
    this.#shown = text;
  }
}

function show(defaults) {
  for (const field of document.getElementsByName('time-limit')) {
    field.placeholder = timeLimitOf(defaults) ?? 'none';
  }
  const others = defaults.presets.filter((name) => name !== defaults.preset);
  fillOptions(byId('submit').elements.preset, others, defaults.preset);
  fillOptions(byId('options').elements.format, defaults.formats, 'automatic');
  fillOptions(byId('rule-names'), defaults.rules);
  showBoxes(byId('presets'), 'preset', defaults.presets, defaults.preset);
  showBoxes(byId('solvers'), 'solver', defaults.solvers, defaults.solver);
}

function showBoxes(parent, name, values, usual) {
  parent.replaceChildren(...[...new Set([usual, ...values])].map((value) => {
    const label = element('label');
    label.append(Object.assign(element('input'), { type: 'checkbox', name, value, defaultChecked: value === usual }), value);
    return label;
  }));
}
