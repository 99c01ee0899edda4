import { byId, element } from './dom.js';

const SUCCESS_MS = 5000;

/** Shows a message, and returns its element. A warning or an error stays until it is dismissed. */
export function notify(tone, text) {
  const notice = element('li', '', tone);
  const dismiss = element('button', '×');
  dismiss.setAttribute('aria-label', 'Dismiss');
  dismiss.addEventListener('click', () => notice.remove());
  notice.append(element('span', text), dismiss);
  byId('notices').prepend(notice);
  if (tone === 'success') setTimeout(() => notice.remove(), SUCCESS_MS);
  return notice;
}
