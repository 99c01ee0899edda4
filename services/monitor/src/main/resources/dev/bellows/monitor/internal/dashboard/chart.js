import { byId, element, fill, setText } from './dom.js';
import { grouped } from './format.js';
import uPlot from './uPlot.esm.js';

const HEIGHT = 180;
const FONT = '12px system-ui, sans-serif';

// One for each --curve of style.css.
const COLOURS = 9;

// Once the colours are used up, the pattern tells lines apart. Lengths of stroke and gap.
const PATTERNS = [[], [6, 4], [2, 3], [10, 3, 2, 3], [14, 6]];

const patternOf = (curve) => PATTERNS[curve.dashed ? 1 : Math.floor(curve.colour / COLOURS) % PATTERNS.length];

// Asked at each drawing, so that the chart follows a change between light and dark.
const colour = (name) => () => getComputedStyle(document.documentElement).getPropertyValue(name);

/**
 * Step curves against seconds, with a legend. A curve has a `label`, a `colour` number, and `points` of
 * `seconds` and an exact `value`. It may be `dashed`, and have a `suffix` for its value in the legend.
 */
export class StepChart {
  #box;
  #legend;
  #placeholder;
  #whole;
  #plot;
  #styles;
  #curves = [];
  #values = [];

  /** `whole` says that the values are counts. */
  constructor(box, legend, placeholder, whole) {
    this.#box = byId(box);
    this.#legend = byId(legend);
    this.#placeholder = byId(placeholder);
    this.#whole = whole;
    new ResizeObserver(() => this.#plot?.setSize(this.#size())).observe(this.#box);
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.#plot?.redraw());
  }

  render(curves) {
    this.#curves = curves;
    const times = [...new Set(curves.flatMap((curve) => curve.points.map((point) => point.seconds)))];
    times.sort((a, b) => a - b);
    this.#values = curves.map((curve) => valuesAt(times, curve.points));
    const data = [times, ...this.#values.map((values) => values.map(plotted))];
    this.#box.hidden = times.length === 0;
    this.#placeholder.hidden = !this.#box.hidden;
    const styles = curves.map((curve) => `${curve.colour} ${curve.dashed}`).join();
    if (this.#plot && styles === this.#styles) {
      this.#plot.setData(data);
    } else {
      this.#plot?.destroy();
      this.#plot = this.#box.hidden ? undefined : new uPlot(this.#options(), data, this.#box);
      this.#styles = styles;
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
      padding: [12, 16, 0, 0],
      legend: { show: false },
      focus: { alpha: 0.12 },
      cursor: { y: false, drag: { x: false, y: false } },
      scales: {
        x: { time: false, range: (plot, least, most) => [0, most || 1] },
        y: { range: (plot, least, most) => padded(least ?? 0, most ?? 0, this.#whole) },
      },
      axes: [
        { ...axis, size: 28, space: 70, values: (plot, ticks) => ticks.map((tick) => `${grouped(tick)} s`) },
        {
          ...axis,
          ...(this.#whole && { incrs: wholeSteps }),
          values: (plot, ticks) => ticks.map(grouped),
          size: (plot, labels) => 16 + 8 * Math.max(3, ...(labels ?? []).map((label) => label.length)),
        },
      ],
      series: [{}, ...this.#curves.map((curve) => ({
        stroke: colour(`--curve-${curve.colour % COLOURS}`),
        width: 2,
        dash: patternOf(curve).map((length) => length * devicePixelRatio),
        paths: uPlot.paths.stepped({ align: 1 }),
        // A dot at the end, without which a curve of one point would show nothing.
        points: {
          show: false,
          size: 7,
          fill: colour(`--curve-${curve.colour % COLOURS}`),
          filter: (plot, series) => [plot.data[series].findLastIndex((size) => size !== null)].filter((at) => at >= 0),
        },
      }))],
      hooks: { setCursor: [() => this.#showLegend()] },
    };
  }

  /** Shows each curve's value under the pointer, or else its latest. */
  #showLegend() {
    const at = this.#plot?.cursor.idx;
    const create = (i) => {
      const item = element('li');
      item.append(element('span'), element('b'), element('small'));
      // Lines may lie on top of each other.
      item.addEventListener('pointerenter', () => this.#plot?.setSeries(i + 1, { focus: true }));
      item.addEventListener('pointerleave', () => this.#plot?.setSeries(null, { focus: true }));
      return item;
    };
    fill(this.#legend, this.#curves, create, (item, curve, i) => {
      const value = this.#values[i][at] ?? curve.points.at(-1)?.value;
      item.style.setProperty('--curve', swatch(curve));
      setText(item.children[0], curve.label);
      setText(item.children[1], value === undefined ? '' : grouped(value));
      setText(item.children[2], curve.suffix ?? '');
    });
  }
}

/** Returns a CSS background that looks like the curve's line. */
function swatch(curve) {
  const ink = `var(--curve-${curve.colour % COLOURS})`;
  let end = 0;
  const stops = patternOf(curve).map((length, i) => `${i % 2 ? 'transparent' : ink} 0 ${end += length}px`);
  return stops.length === 0 ? ink : `repeating-linear-gradient(to right, ${stops})`;
}

/** A weight may lie beyond the range of a double. */
function plotted(value) {
  return value !== null && Number.isFinite(Number(String(value))) ? Number(String(value)) : null;
}

function padded(least, most, whole) {
  const margin = Math.max(whole ? 1 : most / 1000 || 1, (most - least) / 20);
  return [Math.max(0, least - margin), most + margin];
}

/** A curve holds its value between its points, and has none outside them. */
function valuesAt(times, points) {
  let passed = 0;
  return times.map((time) => {
    while (passed < points.length && points[passed].seconds <= time) passed++;
    return passed === 0 || time > points.at(-1).seconds ? null : points[passed - 1].value;
  });
}
