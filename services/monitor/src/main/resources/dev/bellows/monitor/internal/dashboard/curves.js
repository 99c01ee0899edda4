import { StepChart } from './chart.js';
import { settingWords, varying } from './settings.js';
import { nameOf, shortId } from './status.js';

/**
 * The charts of the opened job and the ticked ones: the kernel's size, and the weight under its bound.
 * A detail is fetched apart from its summary, so each curve ends at the summary's figure, as in the table.
 */
export class JobCharts {
  #sizes = new StepChart('chart', 'legend', 'no-curve', true);
  #weights = new StepChart('weights', 'weights-legend', 'no-weights', false);
  #drawn = [];

  render(jobs, detailOf, measure) {
    const details = jobs.map((job) => detailOf(job.job));
    const drawn = [measure, ...jobs, ...details];
    if (drawn.length === this.#drawn.length && drawn.every((part, i) => part === this.#drawn[i])) return;
    this.#drawn = drawn;
    const names = labels(jobs);
    this.#sizes.render(jobs.map((job, i) => ({ label: names[i], colour: i, points: sizes(job, details[i], measure) })));
    this.#weights.render(jobs.flatMap((job, i) => [['weight', 'weight'], ['upper_bound', 'upper bound']]
      .filter(([key]) => job[key] !== undefined)
      .map(([key, words]) => ({
        label: jobs.length > 1 ? `${names[i]}: ${words}` : words,
        colour: i,
        dashed: key === 'upper_bound',
        points: endingAt(job, job[key], detailPoints(details[i]?.bounds, key)),
      }))));
  }
}

const detailPoints = (samples, key) => (samples ?? [])
  .filter((sample) => sample[key] !== undefined)
  .map((sample) => ({ seconds: sample.seconds, value: sample[key] }));

function endingAt(job, value, points) {
  const end = job.total_seconds ?? 0;
  return value === undefined ? points : [...points.filter((point) => point.seconds < end), { seconds: end, value }];
}

function sizes(job, detail, measure) {
  // The input's own size would flatten all that the cycles achieve.
  const history = detail?.history ?? [];
  const reduced = history.slice(Math.max(0, history.findIndex((point) => point.kernel_vertices < job.vertices)));
  return endingAt(job, job[`best_${measure}`], detailPoints(reduced, measure));
}

/** Names each job by what sets it apart from the others, and by its id where nothing does. */
function labels(jobs) {
  const keys = varying(jobs);
  const oneName = jobs.every((job) => nameOf(job) === nameOf(jobs[0]));
  const plain = jobs.map((job) => {
    const words = settingWords(job, keys);
    return (oneName && words.length > 0 ? words : [nameOf(job), ...words]).join(', ');
  });
  const isShared = (label) => plain.indexOf(label) !== plain.lastIndexOf(label);
  return plain.map((label, i) => (isShared(label) ? `${label}, ${shortId(jobs[i])}` : label));
}
