import { hasToken, setToken } from './api.js';
import { byId } from './dom.js';

/** Returns a notice's remedy for a request that failed, if the token is to blame. */
export function remedyFor(error) {
  const blamed = [401, 403].includes(error.status) && hasToken();
  return blamed ? { label: 'Enter another token…', run: () => byId('change-token').click() } : undefined;
}

/** The form for the token. It shows when the server wants one, or the user wants to enter another. */
export class TokenForm {
  #asked = false;

  constructor(feed, onChange) {
    const ask = (asked) => {
      this.#asked = asked;
      byId('token').value = '';
      onChange();
    };
    byId('change-token').addEventListener('click', () => ask(true));
    byId('keep-token').addEventListener('click', () => ask(false));
    byId('login').addEventListener('submit', (event) => {
      event.preventDefault();
      setToken(byId('token').value.trim());
      ask(false);
      feed.connect();
    });
  }

  render(feed) {
    const locked = feed.link === 'locked';
    const wasHidden = byId('login').hidden;
    byId('login').hidden = !locked && !this.#asked;
    byId('change-token').hidden = !hasToken() || !byId('login').hidden;
    byId('keep-token').hidden = locked;
    byId('refused').hidden = !locked || !feed.tokenRefused;
    if (wasHidden && !byId('login').hidden) byId('token').focus();
  }
}
