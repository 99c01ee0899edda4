// What the page says about the opened job: its problems, its figures and its rules.
import { byId, element, fill, setText } from './dom.js';
import { duration, grouped, percent } from './format.js';
import { gapOf, gapPercent, nameOf } from './status.js';

// A limit this long stands for none.
const TEN_YEARS = 10 * 365 * 86400;

export function showReport(job, rules = []) {
  setText(byId('name'), nameOf(job));
  setText(byId('detail-state'), job.state);
  byId('detail-state').dataset.state = job.state;
  fill(byId('problems'), problems(job), () => element('p'), (node, [tone, text]) => {
    node.className = `banner ${tone}`;
    setText(node, text);
  });
  fill(byId('facts'), facts(job).flat(), (i) => element(i % 2 ? 'dd' : 'dt'), setText);
  showRules(rules);
}

function problems(job) {
  return [
    job.error && [job.state === 'failed' ? 'error' : 'warning', job.error],
    job.solver_failure && ['warning', `The solver failed: ${job.solver_failure}`],
    job.rounded && ['warning', 'Rounded: the weights did not fit 64 bits, so no set is proved optimal. The bound allows for the rounding.'],
    job.silent && ['warning', 'Silent: the worker has stopped reporting. If it has died, another takes the job over.'],
    job.stalled && ['warning', 'Stalled: the kernel has not shrunk lately. Finish ends the reduction now.'],
  ].filter(Boolean);
}

function facts(job) {
  const known = (value, show = grouped) => (value === undefined ? undefined : show(value));
  const size = (vertices, edges) => known(vertices, () => `${grouped(vertices)} vertices, ${grouped(edges)} edges`);
  const limit = job.time_limit < TEN_YEARS ? ` of ${duration(job.time_limit)}` : '';
  const rate = job.state === 'reducing' ? job.shrink_rate : undefined;
  return [
    ['Weight', known(job.weight)],
    ['Upper bound', known(job.upper_bound)],
    ['Gap', known(gapOf(job), (gap) => (
      job.optimal ? '0, proved optimal' : `${grouped(gap)} (${percent(gapPercent(job))})`))],
    ['Proved by', job.proved_by],
    ['At work', known(job.engine, (engine) => (job.bridges > 1 ? `${engine}, on ${job.bridges} bridges` : engine))],
    ['Input', size(job.vertices, job.edges)],
    ['Kernel', size(job.kernel_vertices, job.kernel_edges)],
    ['Offset', known(job.offset)],
    ['Kernel weight unit', known(job.weight_unit)],
    ['Cycles', known(job.cycles)],
    ['Shrinking by', known(rate, () => `${grouped(rate.toFixed(1))} vertices a second`)],
    ['Time', known(job.total_seconds, (seconds) => duration(seconds) + limit)],
    ['Stop reason', job.stop_reason?.replaceAll('_', ' ')],
    ['Solver', job.solver],
    ['Worker', known(job.worker, (worker) => (job.attempt > 1 ? `${worker}, attempt ${job.attempt}` : worker))],
    ['Batch', job.batch],
    ['Job', job.job],
  ].filter(([, text]) => text !== undefined);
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
