// Which jobs the table shows.
import { notableKeys } from './settings.js';
import { hasEnded, nameOf, shortId } from './status.js';

// What users call a setting, and its key.
const NAMED = {
  seed: 'seed', preset: 'preset', solver: 'requested_solver', limit: 'time_limit', threads: 'requested_threads',
};

// A setting's name with its value, or else one word.
const TERM = new RegExp(String.raw`(?:time[ _-])?(${Object.keys(NAMED).join('|')})(?:\s*[=:]\s*|\s+)(\S+)|\S+`, 'g');

// Fewer digits would find jobs by chance.
const LEAST_ID_DIGITS = 4;

export const inBatch = (batch) => (job) => batch === undefined || job.batch === batch;

export function filter({ batch, state, words }) {
  const inState = (job) => (state === 'active' ? !hasEnded(job) : !state || job.state === state);
  const tests = [inBatch(batch), inState, ...[...words.toLowerCase().matchAll(TERM)].map(testOf)];
  return (job) => tests.every((test) => test(job));
}

function testOf([term, name, value]) {
  const words = term.split(/\s+/);
  const [key, wanted] = name ? [NAMED[name], value] : term.split('=');
  return (job) => (wanted !== undefined && isValue(job.settings?.[key], wanted)) || words.every((word) => has(job, word));
}

/** A number must be whole, so that seed 1 is not seed 10. */
function isValue(setting, word) {
  if (typeof setting !== 'string') return false;
  return /^-?[\d.]+$/.test(setting) ? setting === word : setting.toLowerCase().includes(word);
}

function has(job, word) {
  const chosenId = shortId(job) === job.job;
  return [nameOf(job), job.batch, chosenId ? job.job : undefined].some((text) => text?.toLowerCase().includes(word))
    || (word.length >= LEAST_ID_DIGITS && [job.job, job.worker].some((id) => id?.toLowerCase().startsWith(word)))
    || notableKeys(job).some((key) => isValue(job.settings[key], word));
}
