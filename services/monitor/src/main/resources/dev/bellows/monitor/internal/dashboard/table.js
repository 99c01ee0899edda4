import { COLUMNS, cellText, sorted } from './columns.js';
import { byId, element, setText } from './dom.js';
import { hasEnded } from './status.js';

const ROW_HEIGHT = parseFloat(getComputedStyle(document.documentElement).getPropertyValue('--row-height'));
const SPARE_ROWS = 10;
const TICK_WIDTH = 30;
const WEIGHT_CHARACTER_WIDTH = 8;
const WEIGHT = COLUMNS.find((column) => column.key === 'weight');

/**
 * The table of jobs. Only the rows in sight exist, so its cost hardly grows with the list. The focus
 * rests on the table and never on a row, so no update can take it away.
 */
export class JobTable {
  /** The jobs that pass the filter, in the table's order. */
  shown = [];

  #choice;
  #onChange;
  #viewport = byId('viewport');
  #table = byId('table');
  #headers = new Map();
  #rows = new Map();
  #column = COLUMNS.find((column) => column.key === 'submitted');
  #descending = true;
  #rearranged = false;
  #rowsMade = 0;
  #version;
  #batch;

  constructor(choice, onChange) {
    this.#choice = choice;
    this.#onChange = onChange;
    this.#addHeaders();
    this.#viewport.addEventListener('scroll', onChange);
    window.addEventListener('resize', onChange);
    byId('search').addEventListener('input', () => this.#rearrange());
    byId('state').addEventListener('change', () => this.#rearrange());
    byId('rows').addEventListener('click', (event) => this.#click(event));
    this.#table.addEventListener('keydown', (event) => this.#press(event));
  }

  render({ jobs, version }) {
    const before = this.shown;
    const top = this.#viewport.scrollTop;
    const { batch } = this.#choice;
    this.#rearranged ||= batch !== this.#batch;
    if (this.#rearranged || version !== this.#version) {
      this.shown = sorted([...jobs.values()].filter(filter(batch)), this.#column, this.#descending);
    }
    this.#version = version;
    this.#batch = batch;
    const wantedTop = this.#rearranged ? 0 : top + this.#drift(before, top) * ROW_HEIGHT;
    this.#rearranged = false;
    this.#viewport.hidden = byId('keys').hidden = this.shown.length === 0;
    this.#table.setAttribute('aria-rowcount', this.shown.length + 1);
    this.#showWindow(wantedTop);
    if (wantedTop !== top) this.#viewport.scrollTop = wantedTop;
  }

  #addHeaders() {
    const ticks = element('th');
    ticks.setAttribute('aria-label', 'Overlay');
    ticks.style.width = `${TICK_WIDTH}px`;
    for (const column of COLUMNS) {
      const header = element('th', '', column.numeric ? 'numeric' : '');
      header.style.width = `${column.width}px`;
      header.appendChild(element('button', column.title)).addEventListener('click', () => {
        this.#descending = column === this.#column && !this.#descending;
        this.#column = column;
        this.#markOrder();
        this.#rearrange();
      });
      this.#headers.set(column, header);
    }
    this.#table.tHead.rows[0].append(ticks, ...this.#headers.values());
    this.#markOrder();
  }

  #markOrder() {
    this.#headers.forEach((header) => header.removeAttribute('aria-sort'));
    this.#headers.get(this.#column).setAttribute('aria-sort', this.#descending ? 'descending' : 'ascending');
  }

  #rearrange() {
    this.#rearranged = true;
    this.#onChange();
  }

  /** Returns by how many rows the jobs above have pushed the topmost one in sight. */
  #drift(before, top) {
    const index = Math.floor(top / ROW_HEIGHT);
    if (top === 0 || !before[index]) return 0;
    const now = this.#indexOf(before[index].job);
    const sortKey = (job) => String(this.#column.value(job));
    // A job that has itself moved is not followed.
    return now >= 0 && sortKey(this.shown[now]) === sortKey(before[index]) ? now - index : 0;
  }

  #showWindow(top) {
    const count = Math.ceil(window.innerHeight / 2 / ROW_HEIGHT) + 2 * SPARE_ROWS;
    const first = Math.max(0, Math.min(Math.floor(top / ROW_HEIGHT) - SPARE_ROWS, this.shown.length - count));
    const jobs = this.shown.slice(first, first + count);
    byId('above').style.height = `${first * ROW_HEIGHT}px`;
    byId('below').style.height = `${(this.shown.length - first - jobs.length) * ROW_HEIGHT}px`;

    const rows = new Map(jobs.map(({ job }) => [job, this.#rows.get(job) ?? this.#newRow(job)]));
    this.#rows.forEach((row, id) => rows.has(id) || row.remove());
    this.#rows = rows;
    const body = byId('rows');
    jobs.forEach((job, i) => {
      const row = rows.get(job.job);
      if (body.children[i] !== row) body.insertBefore(row, body.children[i] ?? null);
      this.#update(row, job, first + i);
    });
    this.#table.setAttribute('aria-activedescendant', rows.get(this.#choice.opened)?.id ?? '');
    this.#fitWeights(jobs);
  }

  /** A weight is never cut short, so its column grows to the longest one in sight. */
  #fitWeights(jobs) {
    const length = Math.max(0, ...jobs.map((job) => cellText(WEIGHT, job).length));
    this.#headers.get(WEIGHT).style.width = `${Math.max(WEIGHT.width, 16 + WEIGHT_CHARACTER_WIDTH * length)}px`;
  }

  #newRow(id) {
    const row = element('tr');
    row.id = `row-${this.#rowsMade++}`;
    row.dataset.job = id;
    const tick = row.appendChild(element('td')).appendChild(element('input'));
    tick.type = 'checkbox';
    tick.tabIndex = -1;
    tick.setAttribute('aria-label', 'Overlay');
    row.append(...COLUMNS.map((column) => element('td', '', column.key + (column.numeric ? ' numeric' : ''))));
    return row;
  }

  #update(row, job, index) {
    row.setAttribute('aria-rowindex', index + 2);
    row.setAttribute('aria-selected', job.job === this.#choice.opened);
    row.querySelector('input').checked = this.#choice.ticked.has(job.job);
    if (row.status === job) return;
    row.status = job;
    row.querySelector('.state').dataset.state = job.state;
    COLUMNS.forEach((column, i) => {
      const cell = row.cells[i + 1];
      setText(cell, cellText(column, job));
      cell.title = column.numeric ? cell.textContent : column.value(job) ?? '';
    });
  }

  #indexOf(id) {
    return this.shown.findIndex((job) => job.job === id);
  }

  #click({ target }) {
    const id = target.closest('tr')?.dataset.job;
    if (id === undefined) return;
    if (target.closest('td')?.cellIndex === 0) this.#choice.toggle(id);
    else this.#choice.open(id);
    this.#table.focus({ preventScroll: true });
  }

  #press(event) {
    if (event.target !== this.#table || event.altKey || event.ctrlKey || event.metaKey) return;
    const at = this.#indexOf(this.#choice.opened);
    const page = Math.max(1, Math.floor(this.#viewport.clientHeight / ROW_HEIGHT) - 1);
    const moves = {
      ArrowDown: at + 1, ArrowUp: at - 1, PageDown: at + page, PageUp: at - page, Home: 0, End: Infinity,
    };
    if (event.key in moves) {
      const index = Math.max(0, Math.min(moves[event.key], this.shown.length - 1));
      this.#choice.open(this.shown[index].job);
      // The header covers one row.
      const least = (index + 2) * ROW_HEIGHT - this.#viewport.clientHeight;
      this.#viewport.scrollTop = Math.min(Math.max(this.#viewport.scrollTop, least), index * ROW_HEIGHT);
    } else if (event.key === ' ' && at >= 0) {
      this.#choice.toggle(this.#choice.opened);
    } else {
      return;
    }
    event.preventDefault();
  }
}

function filter(batch) {
  const words = byId('search').value.toLowerCase().split(/\s+/).filter(Boolean);
  const state = byId('state').value;
  const inState = (job) => (state === 'active' ? !hasEnded(job) : !state || job.state === state);
  const has = (job, word) => [job.file, job.job, job.preset, job.worker, job.requested_solver, job.batch]
    .some((t) => t?.toLowerCase().includes(word));
  return (job) => (batch === undefined || job.batch === batch) && inState(job) && words.every((word) => has(job, word));
}
