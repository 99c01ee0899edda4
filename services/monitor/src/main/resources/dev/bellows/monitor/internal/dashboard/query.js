// Between the controls of a form and the query of an upload.

// The settings that take lists.
const LISTS = ['preset', 'solver', 'time-limit', 'work-limit', 'seed'];

export function queryOf(form) {
  const query = new URLSearchParams();
  for (const [name, text] of new FormData(form)) {
    const isList = [...LISTS, 'disable', 'engines'].includes(name);
    const value = isList ? text.split(',').map((item) => item.trim()).filter(Boolean).join() : text.trim();
    if (!value) continue;
    if (name === 'switch') query.set(value, '');
    else query.set(name, query.has(name) ? `${query.get(name)},${value}` : value);
  }
  return query;
}

/** Sets the controls as `query` has them, and the others to their defaults. */
export function showQuery(form, query) {
  form.reset();
  for (const control of form.elements) {
    if (control.name === 'switch') {
      control.value = [...control.options].find(({ value }) => query.has(value) && query.get(value) === '')?.value ?? '';
    } else if (query.has(control.name)) {
      if (control.type === 'checkbox') control.checked = query.get(control.name).split(',').includes(control.value);
      else control.value = query.get(control.name);
    }
  }
}

/** Returns how many jobs each graph gets. */
export function combinations(query) {
  return LISTS.reduce((count, name) => count * new Set(query.get(name)?.split(',') ?? ['']).size, 1);
}

/** Lists need a batch. One without a name is called after the local time. */
export function withBatch(query) {
  if (query.has('batch') || combinations(query) === 1) return query;
  const now = new Date();
  const local = new Date(now - 60000 * now.getTimezoneOffset()).toISOString();
  return new URLSearchParams([...query, ['batch', `batch-${local.slice(5, 19).replace(/[-:]/g, '').replace('T', '-')}`]]);
}
