import { COLUMNS, cellText, columnOf } from './columns.js';

const PADDING = 16;
const STATE_DOT = 14;

// Users' text may be of any length, so it gets no more than a share of the table.
const MOST_SHARE = { file: 0.36, job: 0.2, batch: 0.2, requested_solver: 0.2 };

// The columns that make way in a narrow table, the first one first. The opened job shows what they hold.
const DISPENSABLE = [
  'submitted', 'vertices', 'batch', 'job', 'percent_left', 'total_seconds', 'time_limit', 'seed', 'requested_solver',
  'preset',
].map(columnOf);

// It makes way only if it is empty.
const NOTE = columnOf('note');

/** Makes each column as wide as its text, and leaves out whole columns rather than cut any. */
export class ColumnWidths {
  /** The column whose heading has an arrow. */
  sorted;

  #pen = document.createElement('canvas').getContext('2d');
  #font;
  #measured = new WeakSet();
  #widest = new Map();
  #dispensable = DISPENSABLE;

  constructor({ fontSize, fontFamily }) {
    this.#font = `${fontSize} ${fontFamily}`;
  }

  /** Takes the table's jobs. Columns only grow until it starts `afresh`, so that they do not jitter. */
  follow(jobs, afresh) {
    const telling = DISPENSABLE.filter((column) => jobs.some((job) => column.value(job) !== column.value(jobs[0])));
    this.#dispensable = [...(jobs.some(NOTE.value) ? [] : [NOTE]), ...DISPENSABLE.filter((column) => !telling.includes(column)), ...telling];
    if (afresh) {
      this.#measured = new WeakSet();
      this.#widest.clear();
    }
  }

  /** Returns the width of each column that has room, given the jobs in sight. */
  share(jobs, room) {
    jobs.filter((job) => !this.#measured.has(job)).forEach((job) => this.#measure(job));
    const widths = new Map(COLUMNS.map((column) => [column, this.#needed(column, room)]));
    let spare = [...widths.values()].reduce((rest, width) => rest - width, room);
    for (const column of this.#dispensable) {
      if (spare >= 0) break;
      spare += widths.get(column);
      widths.delete(column);
    }
    // What is spare goes to a name that is still too long, and then to all.
    const [name] = COLUMNS;
    const forName = Math.max(0, Math.min(spare, (this.#widest.get(name) ?? 0) + PADDING - widths.get(name)));
    const forEach = Math.max(0, spare - forName) / widths.size;
    widths.forEach((width, column) => widths.set(column, Math.floor(width + forEach + (column === name ? forName : 0))));
    return widths;
  }

  #needed(column, room) {
    const heading = this.#width(column === this.sorted ? `${column.title} ↓` : column.title, 'bold');
    const text = Math.min(this.#widest.get(column) ?? 0, room * (MOST_SHARE[column.key] ?? Infinity) || 0);
    return Math.ceil(Math.max(heading, text)) + PADDING;
  }

  #measure(job) {
    this.#measured.add(job);
    for (const column of COLUMNS) {
      const width = this.#width(cellText(column, job), 'normal') + (column.key === 'state' ? STATE_DOT : 0);
      this.#widest.set(column, Math.max(width, this.#widest.get(column) ?? 0));
    }
  }

  /** The table's digits are all of one width, which a canvas cannot be told. */
  #width(text, weight) {
    this.#pen.font = `${weight} ${this.#font}`;
    return this.#pen.measureText(text.replace(/\d/g, '0')).width;
  }
}
