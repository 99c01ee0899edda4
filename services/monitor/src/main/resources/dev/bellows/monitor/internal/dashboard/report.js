// What the page says about the opened job: its problems, its figures and its rules.
import { byId, element, fill, fillFacts, setText } from './dom.js';
import { duration, grouped, moment, percent } from './format.js';
import { notableKeys, settingWords } from './settings.js';
import { gapOf, gapPercent, nameOf, timeLimitOf } from './status.js';
import { reworded } from './wording.js';

// Why the reducer stopped. The job may have gone on long after that.
const STOP_REASONS = {
  empty: 'no vertex was left',
  stalled: 'the kernel hardly shrank any more',
  time_limit: 'its share of the time was used up',
  max_cycles: 'it had run all its cycles',
  cancelled: 'it was told to',
};

export function showReport(job, rules = []) {
  setText(byId('name'), nameOf(job));
  setText(byId('detail-state'), job.state);
  byId('detail-state').dataset.state = job.state;
  fill(byId('problems'), problems(job), () => element('p'), (node, [tone, text]) => {
    node.className = `banner ${tone}`;
    setText(node, text);
  });
  fillFacts(byId('figures'), figures(job));
  fillFacts(byId('facts'), facts(job));
  showRules(rules);
}

function problems(job) {
  return [
    job.error && [job.state === 'failed' ? 'error' : 'warning', job.error],
    job.solver_failure && ['warning', `The solver failed: ${job.solver_failure}`],
    ...(job.warnings ?? []).map((warning) => ['warning', reworded(warning)]),
    job.rounded && ['warning', 'Rounded: the weights did not fit 64 bits, so no set is proved optimal. The bound allows for the rounding.'],
    job.certificate_capped && ['warning', 'Capped: the proof did not fit into the certificate, so the upper bound is the weaker one that did.'],
    job.silent && ['warning', 'Silent: the worker has stopped reporting. If it has died, another takes the job over.'],
    job.stalled && ['warning', 'Stalled: the kernel has not shrunk lately. Finish reducing hands it on now.'],
  ].filter(Boolean);
}

const known = (value, show = grouped) => (value === undefined ? undefined : show(value));

const size = (vertices, edges) => known(vertices, () => (
  `${grouped(vertices)} vertices${edges === undefined ? ' in rows' : `, ${grouped(edges)} edges`}`));

function figures(job) {
  const limit = known(timeLimitOf(job), (seconds) => ` of ${duration(seconds)}`) ?? '';
  return [
    ['Weight', known(job.weight)],
    ['Upper bound', known(job.upper_bound)],
    ['Gap', known(gapOf(job), (gap) => (
      job.optimal ? '0, proved optimal' : `${grouped(gap)} (${percent(gapPercent(job))})`))],
    ['Best kernel', size(job.best_kernel_vertices, job.best_kernel_edges)],
    ['Time', known(job.total_seconds, (seconds) => duration(seconds) + limit)],
  ];
}

function facts(job) {
  const rate = job.state === 'reducing' ? job.shrink_rate : undefined;
  const stopped = known(job.stop_reason, (reason) => (
    job.form === 'rows' ? 'the rows hold too many edges to reduce' : STOP_REASONS[reason] ?? reason));
  return [
    ['Outcome', known(job.outcome, (outcome) => outcome.replaceAll('_', ' '))],
    ['Ranks', known(job.weights, (weights) => `${grouped(weights.length)}, of which ${grouped(job.proved_ranks)} proved`)],
    ['Proved by', job.proved_by],
    ['Certificate', known(job.certificate_checked, (checked) => (checked ? `checked, ${grouped(job.certificate_bytes)} bytes` : 'none'))],
    ['Work', known(job.work, (work) => grouped(Number(work).toFixed(3)))],
    ['At work', known(job.engine, (engine) => (job.bridges > 1 ? `${engine}, on ${job.bridges} bridges` : engine))],
    ['Input', size(job.vertices, job.edges)],
    ['Rows', known(job.rows, (rows) => `${grouped(rows)} of ${grouped(job.entries)} entries, ${job.form === 'rows' ? 'not ' : ''}expanded`)],
    ['Read as', job.read_as],
    ['Snapshots', known(job.snapshots)],
    ['Reducer stopped', stopped && `after ${duration(job.seconds)}: ${stopped}`],
    ["Reducer's kernel", stopped && size(job.kernel_vertices, job.kernel_edges)],
    ["Reducer's offset", known(job.offset)],
    ["Reducer's cycles", known(job.cycles)],
    ['Kernel weight unit', known(job.weight_unit)],
    ['Shrinking by', known(rate, () => `${grouped(rate.toFixed(1))} vertices a second`)],
    ['Solver', job.solver],
    ['Settings', settingWords(job, notableKeys(job)).join(', ') || undefined],
    ['Worker', known(job.worker, (worker) => (job.attempt > 1 ? `${worker}, attempt ${job.attempt}` : worker))],
    ['Submitted', known(job.submitted, moment)],
    ['Batch', job.batch],
    ['Job', job.job],
  ];
}

function showRules(rules) {
  const used = rules.filter((rule) => rule.checks || rule.applications);
  used.sort((a, b) => b.vertices_removed - a.vertices_removed);
  // Rules are timed only on request.
  const timed = used.some((rule) => rule.seconds > 0);
  byId('rules').hidden = used.length === 0;
  byId('rules').querySelector('th:last-child').hidden = !timed;
  fill(byId('rules').querySelector('tbody'), used, () => element('tr'), (row, rule) => {
    const cells = [rule.rule, ...[rule.checks, rule.applications, rule.vertices_removed].map(grouped)];
    fill(row, timed ? [...cells, rule.seconds.toFixed(3)] : cells, () => element('td'), setText);
  });
}
