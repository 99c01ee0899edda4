// The ways in which files reach the page: picked or dropped, and sent at once or through the dialog.
import { byId } from './dom.js';
import { onPick } from './files.js';
import { OptionsDialog } from './options.js';
import { queryOf, withBatch } from './query.js';
import { Uploads } from './uploads.js';

/** Tells `onSubmitted` the id of each upload's first job, and its batch if it has one. */
export function acceptFiles(onSubmitted) {
  const uploads = new Uploads(onSubmitted, (upload, message) => dialog.reopen(upload, message));
  const dialog = new OptionsDialog(uploads);
  // Files that come together go up together, since one may hold the weights of another.
  const submit = (graph) => {
    const upload = { files: { graph }, query: withBatch(queryOf(byId('submit'))) };
    if (graph.length > 0) uploads.send(upload).catch((error) => uploads.refused(upload, error));
  };
  onPick(byId('pick'), byId('files'), submit);
  onDrop((files) => (dialog.isOpen ? dialog.addGraphs(files) : submit(files)), () => !dialog.isOpen);
  byId('more').addEventListener('click', () => dialog.open(queryOf(byId('submit'))));
}

function onDrop(onDropped, wantsVeil) {
  const veil = byId('drop');
  const onFiles = (type, handle) => window.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes('Files')) return;
    event.preventDefault();
    handle(event);
  });
  onFiles('dragover', () => { veil.hidden = !wantsVeil(); });
  onFiles('dragleave', (event) => { veil.hidden ||= event.relatedTarget === null; });
  onFiles('drop', (event) => {
    veil.hidden = true;
    onDropped([...event.dataTransfer.files]);
  });
}
