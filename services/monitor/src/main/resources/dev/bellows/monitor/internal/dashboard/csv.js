import { COLUMNS } from './columns.js';

// A spreadsheet runs such a cell as a formula, quoted or not, unless an apostrophe comes first.
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@])/;

function field(value) {
  if (typeof value !== 'string') return String(value);
  return `"${FORMULA.test(value) ? "'" : ''}${value.replaceAll('"', '""')}"`;
}

function cell(column, job) {
  const value = column.value(job);
  return value === undefined ? '' : field(column.exported?.(value) ?? value);
}

/** Returns the jobs as RFC 4180 text, with numbers unrounded. */
export function toCsv(jobs) {
  const rows = jobs.map((job) => COLUMNS.map((column) => cell(column, job)));
  return [COLUMNS.map((column) => column.key), ...rows].map((row) => `${row.join(',')}\r\n`).join('');
}
