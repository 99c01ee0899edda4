import { request } from './api.js';
import { parseStatus } from './status.js';

const PAUSE_MS = 200;
const RETRY_MS = 2000;
const TIMEOUT_MS = 15000;

/** The history and rules of the jobs on show. Fetched one at a time, when a job's summary changes. */
export class Details {
  #onChange;
  #wanted = [];
  #loaded = new Map();
  #busy = false;

  constructor(onChange) {
    this.#onChange = onChange;
  }

  get(id) {
    return this.#loaded.get(id)?.detail;
  }

  follow(summaries) {
    this.#wanted = summaries;
    for (const id of this.#loaded.keys()) {
      if (!summaries.some((summary) => summary.job === id)) this.#loaded.delete(id);
    }
  }

  async refresh() {
    const stale = this.#wanted.filter((summary) => this.#loaded.get(summary.job)?.summary !== summary);
    if (this.#busy || stale.length === 0) return;
    this.#busy = true;
    let pause = PAUSE_MS;
    for (const summary of stale) {
      try {
        const path = `status/${encodeURIComponent(summary.job)}`;
        const response = await request(path, { signal: AbortSignal.timeout(TIMEOUT_MS) });
        this.#loaded.set(summary.job, { summary, detail: parseStatus(await response.text()) });
        this.#onChange();
      } catch {
        // The feed reports an outage or a removal, and the job stays stale until then.
        pause = RETRY_MS;
      }
    }
    setTimeout(() => {
      this.#busy = false;
      this.#onChange();
    }, pause);
  }
}
