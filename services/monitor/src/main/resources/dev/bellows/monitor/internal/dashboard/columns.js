// The columns of the table and of its export. `value` sorts and is exported; `show` is for reading.
import { Decimal } from './decimal.js';
import { duration, grouped, moment, percent } from './format.js';
import { STATES, gapPercent, nameOf, percentLeft, shortId } from './status.js';

const COLLATOR = new Intl.Collator('en', { numeric: true });

const byNumber = (a, b) => (a instanceof Decimal ? a.minus(b).sign() : Number(a - b));

const text = (key, title, width, more) => (
  { key, title, width, value: (job) => job[key], show: String, compare: COLLATOR.compare, ...more });

const number = (key, title, width, more) => (
  text(key, title, width, { numeric: true, show: grouped, compare: byNumber, ...more }));

function note(job) {
  if (job.silent) return 'silent';
  if (job.stalled) return 'stalled';
  return job.rounded ? 'rounded' : undefined;
}

export const COLUMNS = [
  text('file', 'Name', 170, { value: nameOf }),
  text('job', 'Job', 86, { show: (id, job) => shortId(job) }),
  text('state', 'State', 96, { compare: (a, b) => STATES.indexOf(a) - STATES.indexOf(b) }),
  text('note', 'Note', 64, { value: note }),
  text('preset', 'Preset', 72),
  number('seed', 'Seed', 62, {
    value: (job) => (/^-?\d+$/.test(job.seed) ? BigInt(job.seed) : undefined),
    show: String,
  }),
  number('vertices', 'Vertices', 88),
  number('kernel_vertices', 'Kernel', 86),
  number('percent_left', 'Left', 72, { value: percentLeft, show: percent }),
  number('weight', 'Weight', 100),
  number('gap_percent', 'Gap', 72, { value: gapPercent, show: (gap, job) => (job.optimal ? 'optimal' : percent(gap)) }),
  number('total_seconds', 'Time', 76, { show: duration }),
  number('submitted', 'Submitted', 116, { show: moment, exported: (millis) => new Date(millis).toISOString() }),
  text('requested_solver', 'Solver', 92),
  text('batch', 'Batch', 90),
];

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
