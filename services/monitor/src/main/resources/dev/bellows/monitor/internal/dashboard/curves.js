import { StepChart } from './chart.js';
import { nameOf, shortId } from './status.js';

/** The charts of the opened job and the overlaid ones: the kernel's size, and the weight under its bound. */
export class JobCharts {
  #sizes = new StepChart('chart', 'legend', 'no-curve', true);
  #weights = new StepChart('weights', 'weights-legend', 'no-weights', false);
  #details = [];
  #measure;

  render(details, measure) {
    const same = details.length === this.#details.length && details.every((job, i) => job === this.#details[i]);
    if (same && measure === this.#measure) return;
    this.#details = details;
    this.#measure = measure;
    const names = labels(details);
    this.#sizes.render(details.map((job, i) => ({ label: names[i], colour: i, points: sizes(job, measure) })));
    this.#weights.render(details.flatMap((job, i) => {
      const curve = (key, words) => ({
        label: details.length > 1 ? `${names[i]}: ${words}` : words,
        colour: i,
        dashed: key === 'upper_bound',
        points: job.bounds.map((point) => ({ seconds: point.seconds, value: point[key] })),
      });
      return job.bounds?.length ? [curve('weight', 'weight'), curve('upper_bound', 'upper bound')] : [];
    }));
  }
}

function sizes(job, measure) {
  // The input's own size would flatten all that the cycles achieve.
  const history = job.history ?? [];
  const points = history.slice(Math.max(0, history.findIndex((point) => point.kernel_vertices < job.vertices)));
  if (job[measure] !== undefined && job.seconds >= (points.at(-1)?.seconds ?? 0)) points.push(job);
  return points.map((point) => ({ seconds: point.seconds, value: point[measure] }));
}

/** Names each job with its preset and seed, and with its id where that is not enough. */
function labels(jobs) {
  const plain = jobs.map((job) => [nameOf(job), job.preset, job.seed && `seed ${job.seed}`].filter(Boolean).join(' · '));
  const isShared = (label) => plain.indexOf(label) !== plain.lastIndexOf(label);
  return plain.map((label, i) => (isShared(label) ? `${label} · ${shortId(jobs[i])}` : label));
}
