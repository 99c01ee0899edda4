import { byId, element, fill, setText } from './dom.js';
import { grouped } from './format.js';
import { nameOf, shortId } from './status.js';
import uPlot from './uPlot.esm.js';

const HEIGHT = 290;
const FONT = '12px system-ui, sans-serif';

// Asked at each drawing, so that the chart follows a change between light and dark.
const colour = (name) => () => getComputedStyle(document.documentElement).getPropertyValue(name);

/** Kernel size against seconds of reducing, one curve a job. */
export class SizeChart {
  #box = byId('chart');
  #plot;
  #details = [];
  #measure;
  #curves = [];

  constructor() {
    new ResizeObserver(() => this.#plot?.setSize(this.#size())).observe(this.#box);
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.#plot?.redraw());
  }

  render(details, measure) {
    const same = details.length === this.#details.length && details.every((job, i) => job === this.#details[i]);
    if (same && measure === this.#measure) return;
    this.#details = details;
    this.#measure = measure;
    this.#curves = details.map((job) => curveOf(job, measure));
    const data = aligned(this.#curves);
    this.#box.hidden = data[0].length === 0;
    byId('no-curve').hidden = !this.#box.hidden;
    if (this.#plot?.series.length === data.length) {
      this.#plot.setData(data);
    } else {
      this.#plot?.destroy();
      this.#plot = this.#box.hidden ? undefined : new uPlot(this.#options(), data, this.#box);
    }
    this.#showLegend();
  }

  #size() {
    return { width: Math.max(this.#box.clientWidth, 200), height: HEIGHT };
  }

  #options() {
    const grid = { stroke: colour('--line'), width: 1 };
    const axis = { stroke: colour('--muted'), font: FONT, grid, ticks: { show: false } };
    const wholeSteps = Array.from({ length: 10 }, (_, power) => [1, 2, 5].map((step) => step * 10 ** power)).flat();
    return {
      ...this.#size(),
      legend: { show: false },
      cursor: { y: false, drag: { x: false, y: false } },
      scales: {
        x: { time: false, range: (plot, least, most) => [0, most || 1] },
        y: { range: (plot, least, most) => padded(least ?? 0, most ?? 0) },
      },
      axes: [
        { ...axis, size: 32, space: 70, values: (plot, ticks) => ticks.map((tick) => `${grouped(tick)} s`) },
        {
          ...axis,
          incrs: wholeSteps,
          values: (plot, ticks) => ticks.map(grouped),
          size: (plot, labels) => 16 + 7 * (labels?.at(-1)?.length ?? 5),
        },
      ],
      series: [{}, ...this.#curves.map((_, i) => ({
        stroke: colour(`--curve-${i}`),
        width: 2,
        paths: uPlot.paths.stepped({ align: 1 }),
        // A dot at the end, without which a job that was emptied at once would show nothing.
        points: {
          show: false,
          size: 7,
          fill: colour(`--curve-${i}`),
          filter: (plot, series) => [plot.data[series].findLastIndex((size) => size !== null)].filter((at) => at >= 0),
        },
      }))],
      hooks: { setCursor: [() => this.#showLegend()] },
    };
  }

  /** Shows each job's size under the pointer, or else its latest. */
  #showLegend() {
    const at = this.#plot?.cursor.idx;
    const names = labels(this.#details);
    const create = (i) => {
      const item = element('li');
      item.style.setProperty('--curve', `var(--curve-${i})`);
      item.append(element('span'), element('b'));
      return item;
    };
    fill(byId('legend'), this.#curves, create, (item, curve, i) => {
      const size = this.#plot?.data[i + 1]?.[at] ?? curve.at(-1)?.size;
      setText(item.firstChild, names[i]);
      setText(item.lastChild, size === undefined ? '' : grouped(size));
    });
  }
}

function padded(least, most) {
  const margin = Math.max(1, (most - least) / 20);
  return [Math.max(0, least - margin), most + margin];
}

function curveOf(job, measure) {
  // The input's own size would flatten all that the cycles achieve.
  const history = job.history ?? [];
  const points = history.slice(Math.max(0, history.findIndex((point) => point.kernel_vertices < job.vertices)));
  if (job[measure] !== undefined && job.seconds >= (points.at(-1)?.seconds ?? 0)) points.push(job);
  return points.map((point) => ({ seconds: point.seconds, size: point[measure] }));
}

/** Puts the curves on common times. Each holds its size between its points, and has none outside them. */
function aligned(curves) {
  const times = [...new Set(curves.flat().map((point) => point.seconds))].sort((a, b) => a - b);
  const sizes = curves.map((curve) => {
    let passed = 0;
    return times.map((time) => {
      while (passed < curve.length && curve[passed].seconds <= time) passed++;
      return passed === 0 || time > curve.at(-1).seconds ? null : curve[passed - 1].size;
    });
  });
  return [times, ...sizes];
}

/** Names each job with its preset and seed, and with its id where that is not enough. */
function labels(jobs) {
  const plain = jobs.map((job) => [nameOf(job), job.preset, job.seed && `seed ${job.seed}`].filter(Boolean).join(' · '));
  const isShared = (label) => plain.indexOf(label) !== plain.lastIndexOf(label);
  return plain.map((label, i) => (isShared(label) ? `${label} · ${shortId(jobs[i])}` : label));
}
