import { grouped } from './format.js';
import { settingWords, varying } from './settings.js';
import { isProved } from './status.js';

// A screen has no room for more steps.
const MOST_STEPS = 400;

/** Returns a curve for each setting: how many of its jobs were proved within each time. */
export function cactus(jobs) {
  if (!jobs.some(isProved)) return [];
  // As in the report, seeds repeat a setting, and so share its line.
  const keys = varying(jobs).filter((key) => key !== 'seed');
  const lines = new Map();
  for (const job of jobs) {
    const label = settingWords(job, keys).join(', ') || (keys.length > 0 ? 'usual settings' : 'proved');
    if (!lines.has(label)) lines.set(label, []);
    lines.get(label).push(job);
  }
  const end = 1.05 * jobs.filter(isProved).reduce((longest, job) => Math.max(longest, job.total_seconds), 0);
  return [...lines]
    .sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }))
    .map(([label, own], colour) => ({
      label,
      colour,
      suffix: ` of ${grouped(own.length)}`,
      points: steps(own.filter(isProved).map((job) => job.total_seconds), end),
    }));
}

function steps(times, end) {
  const stride = Math.ceil(times.length / MOST_STEPS);
  const points = times.sort((a, b) => a - b).map((seconds, i) => ({ seconds, value: i + 1 }));
  const kept = points.filter((_, i) => (points.length - 1 - i) % stride === 0);
  return [{ seconds: 0, value: 0 }, ...kept, { seconds: end, value: times.length }];
}
