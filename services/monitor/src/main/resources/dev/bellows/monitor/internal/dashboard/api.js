// Requests to the server. The token is a header, which rules out EventSource and plain links.

const TOKEN_KEY = 'bellows.token';

export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export const hasToken = () => sessionStorage.getItem(TOKEN_KEY) !== null;

export const setToken = (token) => sessionStorage.setItem(TOKEN_KEY, token);

export const jobPath = (id, action) => `jobs/${encodeURIComponent(id)}/${action}`;

/** Returns a successful response, or throws the server's reason. `path` is relative to api/. */
export async function request(path, options = {}) {
  const headers = hasToken() ? { Authorization: `Bearer ${sessionStorage.getItem(TOKEN_KEY)}` } : {};
  const response = await fetch(`api/${path}`, { ...options, headers, cache: 'no-store' }).catch(() => {
    throw new Error('the server does not answer');
  });
  if (response.ok) return response;
  const body = await response.json().catch(() => ({}));
  throw new Refusal(response.status, body.error ?? `the server answered ${response.status}`);
}
