import { COLUMNS, cellText, columnOf, sorted } from './columns.js';
import { byId, element, setText } from './dom.js';
import { filter } from './filter.js';
import { ColumnWidths } from './widths.js';

const ROW_HEIGHT = parseFloat(getComputedStyle(document.documentElement).getPropertyValue('--row-height'));
const SPARE_ROWS = 10;
const TICK_WIDTH = 30;

/**
 * The table of jobs. Only the rows in sight exist, so its cost hardly grows with the list. The focus
 * rests on the table and never on a row, so no update can take it away.
 */
export class JobTable {
  /** The jobs that pass the filter, in the table's order. */
  shown = [];

  #view;
  #viewport = byId('viewport');
  #table = byId('table');
  #headers = new Map();
  #rows = new Map();
  #widths = new ColumnWidths(getComputedStyle(this.#table));
  #rowsMade = 0;
  #version;
  #arrangement;

  constructor(view, onChange) {
    this.#view = view;
    this.#addHeaders();
    this.#viewport.addEventListener('scroll', onChange);
    window.addEventListener('resize', onChange);
    byId('rows').addEventListener('click', (event) => this.#click(event));
    this.#table.addEventListener('keydown', (event) => this.#press(event));
  }

  render({ jobs, version }) {
    const before = this.shown;
    const top = this.#viewport.scrollTop;
    const { batch, words, state, sort, descending } = this.#view;
    const arrangement = JSON.stringify([batch, words, state, sort, descending]);
    const rearranged = arrangement !== this.#arrangement;
    if (rearranged || version !== this.#version) {
      this.shown = sorted([...jobs.values()].filter(filter(this.#view)), columnOf(sort), descending);
      this.#widths.follow(this.shown, rearranged);
    }
    if (rearranged) this.#markOrder();
    this.#version = version;
    this.#arrangement = arrangement;
    const wantedTop = rearranged ? 0 : top + this.#drift(before, top) * ROW_HEIGHT;
    this.#viewport.hidden = byId('keys').hidden = this.shown.length === 0;
    this.#table.setAttribute('aria-rowcount', this.shown.length + 1);
    this.#showWindow(wantedTop);
    if (wantedTop !== top) this.#viewport.scrollTop = wantedTop;
  }

  /** Shares the present width among the columns. */
  fit() {
    const widths = this.#widths.share([...this.#rows.values()].map((row) => row.status), this.#viewport.clientWidth - TICK_WIDTH);
    COLUMNS.forEach((column, i) => {
      const header = this.#headers.get(column);
      const hidden = !widths.has(column);
      if (!hidden) header.style.width = `${widths.get(column)}px`;
      for (const row of [header.parentNode, ...this.#rows.values()]) row.children[i + 1].toggleAttribute('hidden', hidden);
    });
  }

  #addHeaders() {
    const ticks = element('th');
    ticks.setAttribute('aria-label', 'Compare');
    ticks.style.width = `${TICK_WIDTH}px`;
    for (const column of COLUMNS) {
      const header = element('th', '', column.numeric ? 'numeric' : '');
      header.dataset.column = column.key;
      header.appendChild(element('button', column.title)).addEventListener('click', () => this.#view.sortBy(column.key));
      this.#headers.set(column, header);
    }
    this.#table.tHead.rows[0].append(ticks, ...this.#headers.values());
  }

  #markOrder() {
    const { sort, descending } = this.#view;
    this.#headers.forEach((header) => header.removeAttribute('aria-sort'));
    this.#headers.get(columnOf(sort)).setAttribute('aria-sort', descending ? 'descending' : 'ascending');
    this.#widths.sorted = columnOf(sort);
  }

  /** Returns by how many rows the jobs above have pushed the topmost one in sight. */
  #drift(before, top) {
    const index = Math.floor(top / ROW_HEIGHT);
    if (top === 0 || !before[index]) return 0;
    const now = this.#indexOf(before[index].job);
    const sortKey = (job) => String(columnOf(this.#view.sort).value(job));
    // A job that has itself moved is not followed.
    return now >= 0 && sortKey(this.shown[now]) === sortKey(before[index]) ? now - index : 0;
  }

  #showWindow(top) {
    const count = Math.ceil(window.innerHeight / ROW_HEIGHT) + 2 * SPARE_ROWS;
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
    this.#table.setAttribute('aria-activedescendant', rows.get(this.#view.opened)?.id ?? '');
  }

  #newRow(id) {
    const row = element('tr');
    row.id = `row-${this.#rowsMade++}`;
    row.dataset.job = id;
    const tick = row.appendChild(element('td')).appendChild(element('input'));
    tick.type = 'checkbox';
    tick.tabIndex = -1;
    tick.setAttribute('aria-label', 'Compare');
    row.append(...COLUMNS.map((column) => element('td', '', column.key + (column.numeric ? ' numeric' : ''))));
    return row;
  }

  #update(row, job, index) {
    row.setAttribute('aria-rowindex', index + 2);
    row.setAttribute('aria-selected', job.job === this.#view.opened);
    row.querySelector('input').checked = this.#view.ticked.has(job.job);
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
    if (target.closest('td')?.cellIndex === 0) this.#view.toggle(id);
    else this.#view.open(id);
    this.#table.focus({ preventScroll: true });
  }

  #press(event) {
    if (event.target !== this.#table || event.altKey || event.ctrlKey || event.metaKey) return;
    const at = this.#indexOf(this.#view.opened);
    const page = Math.max(1, Math.floor(this.#viewport.clientHeight / ROW_HEIGHT) - 1);
    const moves = {
      ArrowDown: at + 1, ArrowUp: at - 1, PageDown: at + page, PageUp: at - page, Home: 0, End: Infinity,
    };
    if (event.key in moves) {
      const index = Math.max(0, Math.min(moves[event.key], this.shown.length - 1));
      this.#view.stepTo(this.shown[index].job);
      // The header covers one row.
      const least = (index + 2) * ROW_HEIGHT - this.#viewport.clientHeight;
      this.#viewport.scrollTop = Math.min(Math.max(this.#viewport.scrollTop, least), index * ROW_HEIGHT);
    } else if (event.key === ' ' && at >= 0) {
      if (!event.repeat) this.#view.toggle(this.#view.opened);
    } else {
      return;
    }
    event.preventDefault();
  }
}
