import { request } from './api.js';
import { byId } from './dom.js';
import { notify } from './notices.js';

/** Submits the files that are picked or dropped, and tells `onSubmitted` each new job's id. */
export function acceptUploads(onSubmitted) {
  // One at a time, to leave connections for the rest of the page.
  let queue = Promise.resolve();
  const enqueue = (files) => {
    const settings = [...new FormData(byId('submit'))]
      .map(([name, value]) => [name, value.trim()])
      .filter(([, value]) => value);
    for (const file of files) queue = queue.then(() => upload(file, settings, onSubmitted));
  };

  const picker = byId('files');
  byId('pick').addEventListener('click', () => picker.click());
  picker.addEventListener('change', () => {
    enqueue([...picker.files]);
    // So that the same file can be picked again, with another seed.
    picker.value = '';
  });

  const veil = byId('drop');
  const onFiles = (type, handle) => window.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes('Files')) return;
    event.preventDefault();
    handle(event);
  });
  onFiles('dragover', () => { veil.hidden = false; });
  onFiles('dragleave', (event) => { veil.hidden ||= event.relatedTarget === null; });
  onFiles('drop', (event) => {
    veil.hidden = true;
    enqueue([...event.dataTransfer.files]);
  });
}

async function upload(file, settings, onSubmitted) {
  const progress = notify('progress', `Sending ${file.name}…`);
  try {
    // A folder, or a file that is gone, would otherwise be blamed on the server.
    await file.slice(0, 1).arrayBuffer().catch(() => {
      throw new Error('it cannot be read as a file');
    });
    const query = new URLSearchParams([['name', file.name], ...settings]);
    const { job, warnings } = await (await request(`jobs?${query}`, { method: 'POST', body: file })).json();
    if (warnings.length > 0) notify('warning', [`Submitted ${file.name}, with warnings:`, ...warnings].join('\n'));
    else notify('success', `Submitted ${file.name}.`);
    onSubmitted(job);
  } catch (error) {
    notify('error', `Cannot submit ${file.name}: ${error.message}`);
  }
  progress.remove();
}
