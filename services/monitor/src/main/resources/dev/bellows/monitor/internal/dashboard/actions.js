import { jobPath, request } from './api.js';
import { byId } from './dom.js';
import { saveKernelAndTrace, saveSolution } from './downloads.js';
import { notify } from './notices.js';
import { hasEnded, nameOf } from './status.js';

async function order(job, action, message) {
  await request(jobPath(job.job, action), { method: 'POST' });
  notify('success', `${message} ${nameOf(job)}.`);
}

// By the id of the button.
const ACTIONS = {
  finish: {
    verb: 'finish',
    applies: (job) => ['queued', 'reducing'].includes(job.state),
    run: (job) => order(job, 'finish', 'Finishing'),
  },
  cancel: {
    verb: 'cancel',
    applies: (job) => !hasEnded(job),
    run: (job) => confirm(`Cancel ${nameOf(job)}? It ends without a result.`) && order(job, 'cancel', 'Cancelling'),
  },
  kernel: {
    verb: 'download the kernel of',
    applies: (job) => job.snapshots > 0 || job.stop_reason !== undefined,
    run: saveKernelAndTrace,
  },
  solution: { verb: 'download the solution of', applies: (job) => job.has_solution, run: saveSolution },
};

/** The buttons of the opened job. */
export class Actions {
  #job;

  constructor() {
    for (const [id, action] of Object.entries(ACTIONS)) {
      const running = new Set();
      byId(id).addEventListener('click', async () => {
        const job = this.#job;
        if (running.has(job.job)) return;
        running.add(job.job);
        byId(id).setAttribute('aria-busy', true);
        try {
          await action.run(job);
        } catch (error) {
          notify('error', `Cannot ${action.verb} ${nameOf(job)}: ${error.message}`);
        }
        running.delete(job.job);
        byId(id).setAttribute('aria-busy', running.size > 0);
      });
    }
  }

  render(job, connected) {
    this.#job = job;
    for (const [id, action] of Object.entries(ACTIONS)) byId(id).disabled = !connected || !action.applies(job);
  }
}
