import { byId } from './dom.js';
import { notify } from './notices.js';
import { remedyFor } from './token.js';
import { reworded } from './wording.js';

/**
 * Buttons that act on one subject, such as a job. `actions` has an entry for each button's id: a `verb`
 * for its error, whether it `applies` to the subject, and how to `run` it. If it is `transient`, the
 * button is hidden and not disabled while it does not apply.
 */
export class Buttons {
  #actions;
  #subject;

  /** `keyOf` tells subjects apart, so that a second click starts nothing. */
  constructor(actions, nameOf, keyOf = nameOf) {
    this.#actions = Object.entries(actions);
    for (const [id, action] of this.#actions) {
      const running = new Set();
      byId(id).addEventListener('click', async () => {
        const subject = this.#subject;
        if (running.has(keyOf(subject))) return;
        running.add(keyOf(subject));
        byId(id).setAttribute('aria-busy', true);
        try {
          await action.run(subject);
        } catch (error) {
          notify('error', `Cannot ${action.verb} ${nameOf(subject)}: ${reworded(error.message)}`, remedyFor(error));
        }
        running.delete(keyOf(subject));
        byId(id).setAttribute('aria-busy', running.size > 0);
      });
    }
  }

  render(subject, connected) {
    this.#subject = subject;
    for (const [id, action] of this.#actions) {
      const applies = action.applies(subject);
      byId(id).disabled = !connected || !applies;
      byId(id).hidden = Boolean(action.transient) && !applies;
    }
  }
}
