// Joins the parts. Whatever changes asks for a frame, and the frame draws the page from the present state.
import { BatchPanel } from './batch.js';
import { Defaults } from './defaults.js';
import { byId, setText } from './dom.js';
import { Feed } from './feed.js';
import { GonePanel } from './gone.js';
import { acceptFiles } from './intake.js';
import { JobPanel } from './job.js';
import { JobTable } from './table.js';
import { TokenForm } from './token.js';
import { Toolbar } from './toolbar.js';
import { View } from './view.js';

const LINK_LABELS = { connecting: 'Connecting', live: 'Live', lost: 'Disconnected', locked: 'Locked' };

let frameRequested = false;

function changed() {
  if (frameRequested) return;
  frameRequested = true;
  requestAnimationFrame(() => {
    frameRequested = false;
    showLink();
    [token, defaults, table, gone, job, batch].forEach((part) => part.render(feed));
    toolbar.render(feed, table.shown);
    // Last, since the panels beside the table decide its width.
    table.fit();
  });
}

const feed = new Feed(changed);
const view = new View(changed);
const token = new TokenForm(feed, changed);
const defaults = new Defaults();
const toolbar = new Toolbar(view);
const table = new JobTable(view, changed);
const gone = new GonePanel(view);
const job = new JobPanel(view, changed);
const batch = new BatchPanel(view);

function showLink() {
  document.body.dataset.link = feed.link;
  setText(byId('connection'), LINK_LABELS[feed.link]);
  byId('outage').hidden = feed.link !== 'lost';
  const age = feed.jobs.size > 0 ? ' The jobs below are as they were last seen.' : '';
  setText(byId('outage'), `No live data: ${feed.reason}. The page keeps trying to connect.${age}`);
}

acceptFiles((id, batchName) => {
  gone.expect(id, batchName);
  if (batchName === undefined) view.set({ batch: undefined, opened: id });
  else view.openBatch(batchName);
});
feed.connect();
