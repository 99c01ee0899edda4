// The server's messages name flags of the command line. The page has a control for each, and names that.
import { byId } from './dom.js';

// Users' text, which is stepped over: the file's name that starts a line, and what is quoted.
const USER_TEXT = /^(?!Invalid value|--)(?:not submitted: )?.*?(?=: )|(?<!\w)'.*?'/;

// A flag with the word after it, which may be its value.
const FLAG = /(?:option '|(?<=^|[\s(])(give )?)--([a-z][a-z-]*)'?(?: ([,;|](?= |$)|\w[\w-]*(?:,[\w-]+)?))?/;

const FLAG_OR_TEXT = new RegExp(`${USER_TEXT.source}|${FLAG.source}`, 'gm');

// Other words that are meant for the command line.
const PHRASES = [
  [/also to the command that reads/, 'when you submit'],
  [/(?<=^Invalid value for option '[a-z-]+') \([A-Z]+\)/, ''],
  [/ is not (a long|an int)$/, ' is not a whole number'],
];

/** Returns the form's `field` for a flag, and the `choice` in it, which `takesWord` if the next word names it. */
function controlOf(flag, word) {
  const form = byId('options');
  const option = form.querySelector(`[name=switch] [value="${flag}"]`);
  if (option) return { field: option.closest('label'), choice: option.text };
  const control = form.querySelector(`[data-parameter="${flag}"], [name="${flag}"]`);
  if (!control) return undefined;
  const listed = [...(control.options ?? [])].find(({ value }) => value === word)?.text;
  const choice = listed ?? (flag === 'columns' && word?.includes(',') ? word : undefined);
  return { field: control.closest('fieldset > *'), choice, takesWord: choice !== undefined };
}

export function reworded(message) {
  const plain = PHRASES.reduce((text, [phrase, words]) => text.replace(phrase, words), message);
  return plain.replace(FLAG_OR_TEXT, (match, give, flag, word) => {
    if (!flag) return match;
    const { field, choice, takesWord } = controlOf(flag, word) ?? {};
    const rest = word === undefined || takesWord ? '' : ` ${word}`;
    if (!field) return flag.startsWith('max-') ? `the server's setting ${flag}${rest}` : match;
    return `${give ? 'choose ' : ''}“${field.firstElementChild.textContent}${choice ? `: ${choice}` : ''}”${rest}`;
  });
}

/** Returns the fields of the form that a message names. */
export function fieldsNamedBy(message) {
  return [...message.matchAll(FLAG_OR_TEXT)].map(([, , flag, word]) => flag && controlOf(flag, word)?.field).filter(Boolean);
}
