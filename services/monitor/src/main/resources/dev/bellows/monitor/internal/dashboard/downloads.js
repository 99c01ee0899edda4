import { jobPath, request } from './api.js';
import { element } from './dom.js';
import { nameOf, shortId } from './status.js';

const ATTEMPTS = 3;
const KEEP_URL_MS = 60000;

function save(blob, name) {
  const link = element('a');
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_URL_MS);
}

/** Leaves nothing that a shell, a file system or an option parser would act on. */
const harmless = (text) => text.replace(/[^\p{L}\p{N}._-]+/gu, '_').replace(/^[.-]/, '_').slice(0, 48);

function stem(job) {
  const name = nameOf(job).replace(/^.*[/\\]/, '').replace(/(\.(graph|metis|txt|csv|clq|gr|mtx|graphml))?(\.(gz|bz2|xz))?$/, '');
  return `${harmless(name || 'job')}-${harmless(shortId(job))}`;
}

export async function saveReport(batch) {
  const response = await request(`report?${new URLSearchParams({ batch })}`);
  save(await response.blob(), `${harmless(batch)}-report.zip`);
}

/** The server writes the rows, so that they are those of a report. */
export async function saveTable(jobs) {
  const response = await request('report', { method: 'POST', body: jobs.map(({ job }) => job).join('\n') });
  save(await response.blob(), 'bellows-jobs.csv');
}

export async function saveSolution(job) {
  const response = await request(jobPath(job.job, 'solution'));
  save(await response.blob(), `${stem(job)}.sol`);
}

export async function saveCover(job) {
  const response = await request(jobPath(job.job, 'solution?vertex-cover'));
  save(await response.blob(), `${stem(job)}-cover.sol`);
}

export async function saveCertificate(job) {
  const response = await request(jobPath(job.job, 'certificate'));
  save(await response.blob(), `${stem(job)}.cert`);
}

/** A kernel can only be lifted with its own trace, so both are saved or neither, with its id in their names. */
export async function saveKernelAndTrace(job) {
  for (let attempt = 1; ; attempt++) {
    try {
      const response = await request(jobPath(job.job, 'kernel'));
      const id = response.headers.get('Bellows-Kernel');
      const kernel = await response.blob();
      const trace = await (await request(jobPath(job.job, `trace?kernel=${encodeURIComponent(id)}`))).blob();
      save(kernel, `${stem(job)}-${harmless(id)}.graph`);
      save(trace, `${stem(job)}-${harmless(id)}.trace`);
      return;
    } catch (error) {
      // 410: a smaller kernel has replaced this one meanwhile.
      if (error.status !== 410 || attempt === ATTEMPTS) throw error;
    }
  }
}
