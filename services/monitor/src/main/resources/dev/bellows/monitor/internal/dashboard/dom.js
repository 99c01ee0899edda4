// All text reaches the page through textContent. The content policy refuses markup from strings.

export const byId = (id) => document.getElementById(id);

export function element(tag, text = '', className = '') {
  const node = document.createElement(tag);
  node.textContent = text;
  if (className) node.className = className;
  return node;
}

/** Leaves equal text alone, so that what the user has marked in it stays marked. */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** Gives `parent` one child for each item, and reuses the children that it has. */
export function fill(parent, items, create, update) {
  while (parent.children.length > items.length) parent.lastElementChild.remove();
  items.forEach((item, i) => update(parent.children[i] ?? parent.appendChild(create(i)), item, i));
}

/** Fills a description list with pairs of a term and its text, and leaves out those without a text. */
export function fillFacts(list, pairs) {
  fill(list, pairs.filter(([, text]) => text !== undefined).flat(), (i) => element(i % 2 ? 'dd' : 'dt'), setText);
}

/** Gives a select or a datalist an option for each name, after one for no choice if that has a text. */
export function fillOptions(list, names, noChoice) {
  fill(list, noChoice ? ['', ...names] : names, () => element('option'), (option, name) => {
    option.value = name;
    setText(option, name || noChoice);
  });
}
