// Joins the parts. Whatever changes asks for a frame, and the frame draws the page from the present state.
import { Actions } from './actions.js';
import { setToken } from './api.js';
import { BatchPanel } from './batch.js';
import { Choice } from './choice.js';
import { toCsv } from './csv.js';
import { JobCharts } from './curves.js';
import { Details } from './details.js';
import { byId, setText } from './dom.js';
import { save } from './downloads.js';
import { Feed } from './feed.js';
import { grouped } from './format.js';
import { showReport } from './report.js';
import { hasEnded } from './status.js';
import { JobTable } from './table.js';
import { acceptUploads } from './uploads.js';

const LINK_LABELS = { connecting: 'Connecting', live: 'Live', lost: 'Disconnected', locked: 'Locked' };

let frameRequested = false;

function changed() {
  if (frameRequested) return;
  frameRequested = true;
  requestAnimationFrame(() => {
    frameRequested = false;
    choice.keepOnly(feed.jobs);
    showLink();
    batches.render(feed);
    showJobs();
    showOpenedJob();
  });
}

const feed = new Feed(changed);
const details = new Details(changed);
const choice = new Choice(changed);
const table = new JobTable(choice, changed);
const chart = new JobCharts();
const batches = new BatchPanel(choice);
const actions = new Actions();

function showLink() {
  document.body.dataset.link = feed.link;
  setText(byId('connection'), LINK_LABELS[feed.link]);
  byId('outage').hidden = feed.link !== 'lost';
  const age = feed.jobs.size > 0 ? ' The jobs below are as they were last seen.' : '';
  setText(byId('outage'), `No live data: ${feed.reason}. The page keeps trying to connect.${age}`);
  const wasHidden = byId('login').hidden;
  byId('login').hidden = feed.link !== 'locked';
  byId('refused').hidden = !feed.tokenRefused;
  if (wasHidden && !byId('login').hidden) byId('token').focus();
}

function showJobs() {
  table.render(feed);
  const all = feed.jobs.size;
  const shown = table.shown.length;
  const active = [...feed.jobs.values()].filter((job) => !hasEnded(job)).length;
  const count = shown < all ? `${grouped(shown)} of ${grouped(all)} shown` : `${grouped(all)} in all`;
  setText(byId('count'), all === 0 ? '' : `${count}, ${grouped(active)} not ended`);
  byId('waiting').hidden = feed.everSynced;
  byId('empty').hidden = !feed.everSynced || all > 0;
  byId('no-match').hidden = all === 0 || shown > 0;
  byId('export').disabled = shown === 0;
}

function showOpenedJob() {
  const charted = choice.charted(feed.jobs);
  const job = feed.jobs.get(choice.opened) ?? charted[0];
  const wasHidden = byId('detail').hidden;
  byId('detail').hidden = !job;
  if (!job) return;
  details.follow(charted);
  if (feed.link === 'live') details.refresh();
  showReport(job, details.get(job.job)?.rules);
  actions.render(job, feed.link === 'live');
  chart.render(charted.map((summary) => details.get(summary.job) ?? summary), byId('measure').value);
  byId('untick').hidden = choice.ticked.size === 0;
  // Below a batch's plot and its table, the job would open out of sight.
  if (wasHidden && choice.batch !== undefined) byId('jobs').scrollIntoView();
}

byId('login').addEventListener('submit', (event) => {
  event.preventDefault();
  setToken(byId('token').value.trim());
  byId('token').value = '';
  feed.connect();
});
byId('export').addEventListener('click', () => {
  save(new Blob([toCsv(table.shown)], { type: 'text/csv' }), 'bellows-jobs.csv');
});
byId('untick').addEventListener('click', () => choice.untickAll());
byId('measure').addEventListener('change', changed);
acceptUploads((id) => choice.open(id));
feed.connect();
