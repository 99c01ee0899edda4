import { byId, element } from './dom.js';

const SUCCESS_MS = 5000;

/**
 * Shows a message, and returns its element. A warning or an error stays until it is dismissed, or until
 * its `remedy` is taken: a button with a `label`, which calls `run`.
 */
export function notify(tone, text, remedy) {
  const notice = element('li', '', tone);
  const dismiss = element('button', '×', 'dismiss');
  dismiss.setAttribute('aria-label', 'Dismiss');
  dismiss.addEventListener('click', () => notice.remove());
  notice.append(element('span', text), dismiss);
  if (remedy) {
    notice.appendChild(element('button', remedy.label, 'remedy')).addEventListener('click', () => {
      notice.remove();
      remedy.run();
    });
  }
  byId('notices').prepend(notice);
  if (tone === 'success') setTimeout(() => notice.remove(), SUCCESS_MS);
  return notice;
}
