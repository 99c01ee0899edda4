// The columns of the table. `value` sorts, and `show` is for reading.
import { Decimal } from './decimal.js';
import { duration, grouped, moment, percent } from './format.js';
import { STATES, gapPercent, nameOf, percentLeft, shortId, timeLimitOf } from './status.js';

const COLLATOR = new Intl.Collator('en', { numeric: true });

const byNumber = (a, b) => (a instanceof Decimal ? a.minus(b).sign() : Number(a - b));

const text = (key, title, more) => (
  { key, title, value: (job) => job[key], show: String, compare: COLLATOR.compare, ...more });

const number = (key, title, more) => (
  text(key, title, { numeric: true, show: grouped, compare: byNumber, ...more }));

function note(job) {
  if (job.silent) return 'silent';
  if (job.stalled) return 'stalled';
  if (job.rounded) return 'rounded';
  return job.warnings?.length ? 'warning' : undefined;
}

export const COLUMNS = [
  text('file', 'Name', { value: nameOf }),
  text('job', 'Job', { show: (id, job) => shortId(job) }),
  text('state', 'State', { compare: (a, b) => STATES.indexOf(a) - STATES.indexOf(b) }),
  text('note', 'Note', { value: note }),
  text('preset', 'Preset'),
  text('requested_solver', 'Solver'),
  number('time_limit', 'Limit', { value: timeLimitOf, show: (seconds) => `${grouped(seconds)} s` }),
  number('seed', 'Seed', {
    value: (job) => (/^-?\d+$/.test(job.seed) ? BigInt(job.seed) : undefined),
    show: String,
  }),
  number('vertices', 'Vertices'),
  number('best_kernel_vertices', 'Kernel'),
  number('percent_left', 'Left', { value: percentLeft, show: percent }),
  number('weight', 'Weight'),
  number('gap_percent', 'Gap', { value: gapPercent, show: (gap, job) => (job.optimal ? 'optimal' : percent(gap)) }),
  number('total_seconds', 'Time', { show: duration }),
  number('submitted', 'Submitted', { show: moment }),
  text('batch', 'Batch'),
];

export const columnOf = (key) => COLUMNS.find((column) => column.key === key);

export function cellText(column, job) {
  const value = column.value(job);
  return value === undefined ? '' : column.show(value, job);
}

/** Unknown values come last in both directions. Ties go by id, so that rows do not trade places. */
export function sorted(jobs, column, descending) {
  const direction = descending ? -1 : 1;
  const order = (a, b) => (a === undefined || b === undefined
    ? (a === undefined) - (b === undefined)
    : direction * column.compare(a, b));
  return jobs
    .map((job) => ({ job, value: column.value(job) }))
    .sort((a, b) => order(a.value, b.value) || (a.job.job < b.job.job ? -1 : 1))
    .map((entry) => entry.job);
}
