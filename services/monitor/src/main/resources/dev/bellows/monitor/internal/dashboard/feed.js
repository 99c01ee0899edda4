import { hasToken, request } from './api.js';
import { parseStatus } from './status.js';

const FIRST_RETRY_MS = 500;
const LAST_RETRY_MS = 5000;
// The server writes at least every 5 s.
const SILENCE_MS = 15000;

// News waits this long for each job in the list: a quarter of a second for 10,000.
const WAIT_MS_PER_JOB = 0.025;

/**
 * Keeps `jobs` equal to the server's list. A browser allows 6 connections to a host over all its
 * tabs, so this is the page's only stream, and a hidden tab gives it up.
 */
export class Feed {
  /** By id. A status is replaced and never changed, so identity tells whether there is news. */
  jobs = new Map();

  /** Changes with `jobs`, but at most a few times a second, since a long list takes time to sort. */
  version = 0;
  /** One of connecting, live, lost and locked. */
  link = 'connecting';
  reason = '';
  everSynced = false;
  tokenRefused = false;

  #onChange;
  #connection;
  #retry;
  #announcing;
  #delay = FIRST_RETRY_MS;

  constructor(onChange) {
    this.#onChange = onChange;
    document.addEventListener('visibilitychange', () => {
      if (this.link !== 'locked') this.connect();
    });
  }

  async connect() {
    clearTimeout(this.#retry);
    this.#connection?.abort();
    const connection = (this.#connection = new AbortController());
    if (document.hidden) return this.#setLink('connecting');
    try {
      await this.#read(connection);
    } catch (error) {
      if (connection !== this.#connection) return;
      const reason = connection.signal.aborted ? 'the server has gone quiet' : error.message;
      connection.abort();
      this.tokenRefused = error.status === 401 && hasToken();
      if (error.status === 401) return this.#setLink('locked');
      this.#setLink('lost', reason);
      this.#retry = setTimeout(() => this.connect(), this.#delay);
      this.#delay = Math.min(2 * this.#delay, LAST_RETRY_MS);
    }
  }

  async #read(connection) {
    // The old list stays on show until the new one is whole. Jobs that are gone go with it.
    const jobs = new Map();
    for await (const { event, data } of events(connection)) {
      if (event === 'status') {
        const status = parseStatus(data);
        jobs.set(status.job, status);
      } else if (event === 'removed') {
        jobs.delete(JSON.parse(data).job);
      } else if (event === 'synced') {
        this.jobs = jobs;
        this.version++;
        this.everSynced = true;
        this.#delay = FIRST_RETRY_MS;
        this.#setLink('live');
      } else if (event === 'cluster') {
        const { error } = JSON.parse(data);
        this.#setLink(error === undefined ? 'live' : 'lost', error);
      }
      if (jobs === this.jobs) this.#announce();
    }
    throw new Error('the server closed the connection');
  }

  #announce() {
    this.#announcing ??= setTimeout(() => {
      this.#announcing = undefined;
      this.version++;
      this.#onChange();
    }, WAIT_MS_PER_JOB * this.jobs.size);
  }

  #setLink(link, reason = '') {
    this.link = link;
    this.reason = reason;
    this.#onChange();
  }
}

/** Yields the server-sent events, each of which has one line of data. */
async function* events(connection) {
  const watch = () => setTimeout(() => connection.abort(), SILENCE_MS);
  let watchdog = watch();
  try {
    const response = await request('events', { signal: connection.signal });
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let rest = '';
    let event = '';
    for (;;) {
      const { done, value } = await reader.read().catch(() => ({ done: true }));
      if (done) return;
      clearTimeout(watchdog);
      watchdog = watch();
      const lines = (rest + value).split('\n');
      rest = lines.pop();
      for (const line of lines) {
        if (line.startsWith('event:')) event = line.slice('event:'.length).trim();
        if (line.startsWith('data:')) yield { event, data: line.slice('data:'.length) };
      }
    }
  } finally {
    clearTimeout(watchdog);
  }
}
