import { byId, element } from './dom.js';

/** Calls `onPicked` with the files of each choice that `button` has opened `picker` for. */
export function onPick(button, picker, onPicked) {
  button.addEventListener('click', () => picker.click());
  picker.addEventListener('change', () => {
    onPicked([...picker.files]);
    // So that the same file can be picked again, with another seed.
    picker.value = '';
  });
}

/** A field that holds files, and lists them by name so that each can be taken out. */
export class FileField {
  files = [];

  #list;
  #onChange;

  constructor(id, onChange) {
    const [button, picker, list] = byId(id).querySelectorAll('button, input, ul');
    this.#list = list;
    this.#onChange = onChange;
    onPick(button, picker, (files) => (picker.multiple ? this.add(files) : this.set(files)));
  }

  /** A file replaces one of its name, which the user has mended since. */
  add(files) {
    this.set([...this.files.filter((held) => !files.some(({ name }) => name === held.name)), ...files]);
  }

  set(files) {
    this.files = files;
    this.#list.replaceChildren(...files.map((file) => {
      const remove = Object.assign(element('button', '×'), { type: 'button', ariaLabel: `Remove ${file.name}` });
      remove.addEventListener('click', () => this.set(this.files.filter((held) => held !== file)));
      const item = element('li');
      item.append(element('span', file.name), remove);
      return item;
    }));
    this.#onChange();
  }
}
