// Sends an upload and tells how it went. An upload has `files`, an array for each part of the request, and a `query`.
import { request } from './api.js';
import { counted } from './format.js';
import { notify } from './notices.js';
import { remedyFor } from './token.js';
import { fieldsNamedBy, reworded } from './wording.js';

const MOST_NAMES = 3;

export function titleOf({ files }) {
  return files.graph.length > MOST_NAMES ? counted(files.graph.length, 'file') : files.graph.map(({ name }) => name).join(', ');
}

export class Uploads {
  #onSubmitted;
  #reopen;
  #queue = Promise.resolve();

  /** `onSubmitted` gets the first job's id and its batch. `reopen` puts an upload and a message into the form. */
  constructor(onSubmitted, reopen) {
    this.#onSubmitted = onSubmitted;
    this.#reopen = reopen;
  }

  /** Rejects with the server's reason. One goes at a time, to leave connections for the rest of the page. */
  send(upload) {
    const progress = notify('progress', `Sending ${titleOf(upload)}…`);
    const sent = this.#queue.then(() => post(upload)).then((answer) => this.#accepted(upload, answer));
    this.#queue = sent.catch(() => {}).then(() => progress.remove());
    return sent;
  }

  /** Tells of a refusal in a notice that keeps the files. */
  refused(upload, error) {
    const title = `${titleOf(upload)}: `;
    const reason = reworded(error.message);
    notify('error', `Cannot submit ${reason.startsWith(title) ? '' : title}${reason}`, remedyFor(error) ?? this.#again(upload, error.message));
  }

  #again(upload, message) {
    return { label: 'Change options and send again…', run: () => this.#reopen(upload, message) };
  }

  #accepted(upload, answer) {
    const { job, created, warnings, jobs = [answer] } = answer;
    const batch = upload.query.get('batch') ?? undefined;
    const made = jobs.filter((entry) => entry.created).length;
    const news = created ? `Submitted ${titleOf(upload)}${jobs.length > 1 ? ` as ${counted(made, 'job')}` : ''}`
      : `The batch already has the jobs of ${titleOf(upload)}`;
    this.#onSubmitted(job, batch);
    if (warnings.length === 0) {
      notify('success', `${news}.`);
      return;
    }
    const message = warnings.join('\n');
    const failed = jobs.some((entry) => entry.error);
    const taken = (file) => failed && jobs.some((entry) => entry.file === file.name && !entry.error);
    const rest = { ...upload, files: { ...upload.files, graph: upload.files.graph.filter((file) => !taken(file)) } };
    const remedy = failed || fieldsNamedBy(message).length > 0 ? this.#again(rest, message) : undefined;
    notify('warning', `${news}, with warnings:\n${reworded(message)}`, remedy);
  }
}

async function post({ files, query }) {
  const body = new FormData();
  for (const [part, held] of Object.entries(files)) {
    for (const file of held) {
      // A folder, or a file that is gone, would otherwise be blamed on the server.
      await file.slice(0, 1).arrayBuffer().catch(() => {
        throw new Error(`${file.name} is a folder, or has changed since it was picked`);
      });
      body.append(part, file);
    }
  }
  return (await request(`jobs?${query}`, { method: 'POST', body })).json();
}
