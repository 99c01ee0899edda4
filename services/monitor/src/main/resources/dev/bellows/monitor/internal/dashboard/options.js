import { byId, setText } from './dom.js';
import { FileField } from './files.js';
import { counted } from './format.js';
import { combinations, queryOf, showQuery, withBatch } from './query.js';
import { remedyFor } from './token.js';
import { fieldsNamedBy, reworded } from './wording.js';

// The id of the field for each part of the request.
const PARTS = { graph: 'graph', weights: 'weights-file', 'initial-solution': 'start-file' };

/** The dialog with all that an upload can have. What it holds counts only for what is sent from it. */
export class OptionsDialog {
  #dialog = byId('dialog');
  #form = byId('options');
  #fields = Object.entries(PARTS).map(([part, id]) => [part, new FileField(id, () => this.#showPlan())]);
  #uploads;
  #sending = false;

  constructor(uploads) {
    this.#uploads = uploads;
    this.#form.addEventListener('input', () => this.#showPlan());
    this.#form.addEventListener('submit', (event) => {
      event.preventDefault();
      this.#send();
    });
    byId('clear').addEventListener('click', () => this.reopen({ files: {}, query: new URLSearchParams() }, ''));
    byId('close-options').addEventListener('click', () => this.#dialog.close());
  }

  get isOpen() {
    return this.#dialog.open;
  }

  /** Opens it as it was left, but for the settings in `query`. */
  open(query) {
    showQuery(this.#form, new URLSearchParams([...new Map([...queryOf(this.#form), ...query])]));
    this.#show('');
  }

  /** Opens it with an upload, and what the server has said about that. */
  reopen(upload, message) {
    this.#hold(upload);
    this.#show(message);
  }

  addGraphs(files) {
    this.#graphs().add(files);
  }

  #hold({ files, query }) {
    showQuery(this.#form, query);
    this.#fields.forEach(([part, field]) => field.set(files[part] ?? []));
  }

  #graphs() {
    return this.#fields[0][1];
  }

  #show(message) {
    if (!this.isOpen) this.#dialog.showModal();
    this.#showPlan();
    byId('refusal').hidden = !message;
    setText(byId('refusal'), reworded(message));
    const asked = fieldsNamedBy(message);
    this.#form.querySelectorAll('fieldset > *').forEach((field) => field.classList.toggle('asked', asked.includes(field)));
    (asked[0] ?? byId('graph')).querySelector('button, input, select')?.focus();
  }

  #showPlan() {
    const count = combinations(queryOf(this.#form));
    const ready = this.#graphs().files.length > 0;
    const plan = ready ? `${counted(count, 'job')} for each graph` : 'Add graphs, or drop them here.';
    setText(byId('plan'), this.#sending ? 'Sending…' : plan);
    byId('send').disabled = !ready || this.#sending;
    byId('cover-hint').hidden = byId('problem').value !== 'vertex-cover';
    byId('clique-hint').hidden = byId('problem').value !== 'complement';
  }

  async #send() {
    const query = withBatch(queryOf(this.#form));
    // The form shows the problem, so the server's own choice of one must not count.
    ['vertex-cover', 'complement'].filter((name) => !query.has(name)).forEach((name) => query.set(name, 'false'));
    const upload = { files: Object.fromEntries(this.#fields.map(([part, field]) => [part, field.files])), query };
    this.#sending = true;
    this.#showPlan();
    try {
      await this.#uploads.send(upload);
      this.#dialog.close();
      // The settings may serve again, but how one file was read must not carry over to the next.
      const settings = [...queryOf(this.#form)].filter(([name]) => byId('settings').elements.namedItem(name));
      this.#hold({ files: {}, query: new URLSearchParams(settings) });
    } catch (error) {
      // The token's form lies behind the dialog.
      if (remedyFor(error)) this.#dialog.close();
      if (this.isOpen) this.#show(error.message);
      else this.#uploads.refused(upload, error);
    }
    this.#sending = false;
    this.#showPlan();
  }
}
