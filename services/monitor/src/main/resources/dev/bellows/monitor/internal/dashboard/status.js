// A job's status as the monitor sends it, and what follows from it.
import { Decimal } from './decimal.js';

const EXACT_KEYS = ['weight', 'upper_bound', 'offset', 'weight_unit'];
// The second branch steps over whole strings, so that nothing inside a job's name is taken for a key.
const EXACT_OR_STRING = new RegExp(
  String.raw`("(?:${EXACT_KEYS.join('|')})"\s*:\s*)(-?\d[\d.eE+-]*)|"(?:[^"\\]|\\.)*"`, 'g');

/** Quotes the weights before JSON.parse can round them. */
export function parseStatus(json) {
  const status = JSON.parse(
    json.replace(EXACT_OR_STRING, (match, key, number) => (key ? `${key}"${number}"` : match)));
  for (const holder of [status, ...(status.bounds ?? [])]) {
    for (const key of EXACT_KEYS) {
      if (key in holder) holder[key] = Decimal.parse(holder[key]);
    }
  }
  return status;
}

export const STATES = ['queued', 'reducing', 'reduced', 'solving', 'done', 'failed', 'cancelled'];

export const hasEnded = (job) => ['done', 'failed', 'cancelled'].includes(job.state);

export const nameOf = (job) => job.file || job.job;

/** Returns how far the bound lies above the weight, if both are known. */
export const gapOf = (job) => job.weight && job.upper_bound?.minus(job.weight);

export function gapPercent(job) {
  const gap = gapOf(job);
  return gap?.sign() && 100 * Math.abs(gap.over(job.upper_bound.sign() ? job.upper_bound : gap));
}

export function percentLeft(job) {
  const left = job.best_kernel_vertices;
  return job.vertices && left !== undefined ? (100 * left) / job.vertices : undefined;
}

/** Cuts a generated id short, and leaves one that a user chose. */
export const shortId = (job) => (/^[0-9a-f-]{20,}$/.test(job.job) ? job.job.slice(0, 8) : job.job);

export const isProved = (job) => job.state === 'done' && job.optimal;

// A limit this long stands for none.
const TEN_YEARS = 10 * 365 * 86400;

export const timeLimitOf = (job) => (job.time_limit < TEN_YEARS ? job.time_limit : undefined);
