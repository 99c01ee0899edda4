import { StepChart } from './chart.js';
import { byId, element, fill, setText } from './dom.js';
import { saveReport } from './downloads.js';
import { duration, grouped } from './format.js';
import { notify } from './notices.js';
import { STATES, hasEnded } from './status.js';

// More lines than colours could not be told apart. The report has all of them.
const MOST_LINES = 9;

// A screen has no room for more steps.
const MOST_STEPS = 400;

// Seeds repeat a setting, so they share its line.
const SETTINGS = [(job) => job.preset, (job) => job.requested_solver, (job) => job.time_limit && duration(job.time_limit)];

/** The choice of a batch, and the chosen one's progress, cactus plot and report. */
export class BatchPanel {
  #chart = new StepChart('cactus', 'cactus-legend', 'no-proofs', true);
  #choice;
  #shown;

  constructor(choice) {
    this.#choice = choice;
    byId('batches').addEventListener('change', ({ target }) => choice.openBatch(target.value || undefined));
    byId('report').addEventListener('click', async ({ target }) => {
      const { batch } = choice;
      if (target.ariaBusy === 'true') return;
      target.ariaBusy = true;
      await saveReport(batch).catch((error) => notify('error', `Cannot download the report of ${batch}: ${error.message}`));
      target.ariaBusy = false;
    });
  }

  render(feed) {
    const { batch } = this.#choice;
    byId('report').disabled = feed.link !== 'live';
    if (this.#shown === `${feed.version} ${batch}`) return;
    this.#shown = `${feed.version} ${batch}`;
    const all = [...feed.jobs.values()];
    showNames([...new Set([...all.map((job) => job.batch), batch])].filter(Boolean).sort(), batch);
    byId('batch').hidden = batch === undefined;
    if (batch === undefined) return;
    const jobs = all.filter((job) => job.batch === batch);
    setText(byId('batch-name'), batch);
    showProgress(jobs);
    this.#chart.render(cactus(jobs));
  }
}

function showNames(names, chosen) {
  const select = byId('batches');
  select.hidden = names.length === 0;
  fill(select, ['', ...names], () => element('option'), (option, name) => {
    option.value = name;
    setText(option, name || 'all batches');
  });
  select.value = chosen ?? '';
}

function showProgress(jobs) {
  const ended = jobs.filter(hasEnded).length;
  Object.assign(byId('progress'), { max: Math.max(1, jobs.length), value: ended });
  setText(byId('batch-count'), `${grouped(ended)} of ${grouped(jobs.length)} jobs ended`);
  const counts = [
    ...STATES.map((state) => [state, jobs.filter((job) => job.state === state).length]),
    ['proved optimal', jobs.filter((job) => job.optimal && job.state === 'done').length],
  ].filter(([, count]) => count > 0);
  const texts = counts.flatMap(([name, count]) => [name, grouped(count)]);
  fill(byId('batch-facts'), texts, (i) => element(i % 2 ? 'dd' : 'dt'), setText);
}

/** Returns, for each setting, how many of its jobs were proved within each time. */
function cactus(jobs) {
  const varying = SETTINGS.filter((setting) => jobs.some((job) => setting(job) !== setting(jobs[0])));
  const proofs = new Map();
  let end = 0;
  for (const job of jobs) {
    const label = varying.map((setting) => setting(job)).join(', ') || 'proved';
    if (!proofs.has(label)) proofs.set(label, []);
    if (job.state === 'done' && job.optimal) {
      proofs.get(label).push(job.total_seconds);
      end = Math.max(end, job.total_seconds);
    }
  }
  if ([...proofs.values()].every((times) => times.length === 0)) return [];
  return [...proofs]
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, MOST_LINES)
    .sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }))
    .map(([label, times], colour) => ({ label, colour, points: steps(times, 1.05 * end) }));
}

function steps(times, end) {
  const stride = Math.ceil(times.length / MOST_STEPS);
  const points = times.sort((a, b) => a - b).map((seconds, i) => ({ seconds, value: i + 1 }));
  return [{ seconds: 0, value: 0 }, ...points.filter((_, i) => i % stride === 0), { seconds: end, value: times.length }];
}
