// Words for the `settings` of jobs, as the report has them.
import { timeLimitOf } from './status.js';

const SELF_EXPLAINING = ['preset', 'requested_solver', 'switched_rules', 'parameters'];

// Not worth a mention unless another job differs.
const USUAL = { spread: '1', solve_mode: 'bridge', early_stop: 'true', fallback: 'true', rule_timing: 'false' };

function word(job, key) {
  const value = job.settings?.[key];
  if (!value) return undefined;
  if (key === 'time_limit') return timeLimitOf(job) === undefined ? 'no time limit' : `${value} s`;
  return SELF_EXPLAINING.includes(key) ? value : `${key.replace('requested_', '').replaceAll('_', ' ')} ${value}`;
}

/** Returns the keys of the settings in which the jobs differ. */
export function varying(jobs) {
  const keys = new Set();
  jobs.forEach((job) => Object.keys(job.settings ?? {}).forEach((key) => keys.add(key)));
  return [...keys].filter((key) => jobs.some((job) => job.settings?.[key] !== jobs[0].settings?.[key]));
}

export const settingWords = (job, keys) => keys.map((key) => word(job, key)).filter(Boolean);

/** Returns the keys of a job's settings, without those that nearly every job has. */
export const notableKeys = (job) => Object.keys(job.settings ?? {}).filter((key) => job.settings[key] !== USUAL[key]);
