// What the buttons of a job, of a batch and of the ticked jobs do.
import { jobPath, request } from './api.js';
import { Buttons } from './buttons.js';
import { saveCertificate, saveCover, saveKernelAndTrace, saveReport, saveSolution } from './downloads.js';
import { counted } from './format.js';
import { notify } from './notices.js';
import { hasEnded, nameOf } from './status.js';

const FOR_GOOD = 'Graphs and results are removed for good.';

const send = async (job, action) => (await request(jobPath(job.job, action), { method: 'POST' })).json();

async function order(job, action, message) {
  const { ordered, state } = await send(job, action);
  notify('success', ordered ? message : `${nameOf(job)} had already ended: it is ${state}.`);
}

async function remove(jobs, what, view) {
  if (!confirm(`Delete ${what}? ${FOR_GOOD}`)) return;
  for (const { job } of jobs) {
    await request(`jobs/${encodeURIComponent(job)}`, { method: 'DELETE' });
    view.forget([job]);
  }
  notify('success', `Deleted ${what}.`);
}

export const jobButtons = (view) => new Buttons({
  stop: {
    verb: 'stop',
    applies: (job) => !hasEnded(job),
    run: (job) => order(job, 'stop', `Stopping ${nameOf(job)}.`),
  },
  cancel: {
    verb: 'cancel',
    applies: (job) => !hasEnded(job),
    run: (job) => confirm(`Cancel ${nameOf(job)}? Reports count no result for it.`)
      && order(job, 'cancel', `Cancelling ${nameOf(job)}.`),
  },
  finish: {
    verb: 'finish reducing',
    transient: true,
    applies: (job) => ['queued', 'reducing'].includes(job.state),
    run: (job) => order(job, 'finish', `The reducer of ${nameOf(job)} is told to finish.`),
  },
  kernel: {
    verb: 'download the kernel of',
    applies: (job) => job.snapshots > 0 || job.stop_reason !== undefined,
    run: saveKernelAndTrace,
  },
  solution: { verb: 'download the solution of', applies: (job) => job.has_solution, run: saveSolution },
  cover: { verb: 'download the cover of', applies: (job) => job.has_solution, run: saveCover },
  certificate: {
    verb: 'download the certificate of',
    transient: true,
    applies: (job) => job.certificate_checked === true,
    run: saveCertificate,
  },
  delete: { verb: 'delete', applies: hasEnded, run: (job) => remove([job], nameOf(job), view) },
}, nameOf, (job) => job.job);

/** The subject is an array of jobs. */
export const tickedButtons = (view) => new Buttons({
  'delete-ticked': {
    verb: 'delete',
    applies: (jobs) => jobs.length > 0 && jobs.every(hasEnded),
    run: (jobs) => remove(jobs, counted(jobs.length, 'ticked job'), view),
  },
}, () => 'the ticked jobs');

async function cancelRest({ name, jobs }) {
  const rest = jobs.filter((job) => !hasEnded(job));
  if (!confirm(`Cancel ${counted(rest.length, 'job')} of ${name}? Reports count no result for them.`)) return;
  let ordered = 0;
  // The queued ones first, or workers would take them up as the others end.
  for (const job of rest.sort((a, b) => (b.state === 'queued') - (a.state === 'queued'))) {
    if ((await send(job, 'cancel')).ordered) ordered++;
  }
  notify('success', ordered > 0 ? `Cancelling ${counted(ordered, 'job')} of ${name}.` : `${name} had already ended.`);
}

async function removeBatch({ name, jobs }, view) {
  if (!confirm(`Delete the batch ${name} and its ${counted(jobs.length, 'job')}? ${FOR_GOOD}`)) return;
  const { deleted } = await (await request(`batches/${encodeURIComponent(name)}`, { method: 'DELETE' })).json();
  view.forget(jobs.map(({ job }) => job), name);
  notify('success', `Deleted the batch ${name} and its ${counted(deleted, 'job')}.`);
}

/** The subject has the batch's `name` and its `jobs`. */
export const batchButtons = (view) => new Buttons({
  report: { verb: 'download the report of', applies: () => true, run: ({ name }) => saveReport(name) },
  'cancel-batch': { verb: 'cancel', applies: ({ jobs }) => !jobs.every(hasEnded), run: cancelRest },
  'delete-batch': { verb: 'delete', applies: ({ jobs }) => jobs.every(hasEnded), run: (batch) => removeBatch(batch, view) },
}, ({ name }) => name);
