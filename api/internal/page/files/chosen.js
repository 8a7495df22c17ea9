// The terms that have been chosen, and copying them.

import {$, element, labelOf, codeOf} from './parts.js';

const chosen = new Map();
const termOf = new WeakMap();

// A code and a concept that was looked up are the same term, though only one may have a URI.
const keyOf = term => term.notation ? `${term.scheme} ${term.notation}` : term.uri;
const publicURI = term => term.uri?.startsWith('urn:winnow:') ? '' : term.uri;
// A spreadsheet would run a cell that starts like a formula.
const cell = (text = '') => text.replace(/\s+/g, ' ').replace(/^[=+\-@]/, "'$&");

const formats = {
  labels: terms => terms.map(t => t.label).join('; '),
  dspace: terms => terms.map(t => t.label).join('||'),
  uris: terms => terms.map(t => publicURI(t) || t.notation || t.label).join('\n'),
  table: terms => terms.map(t => [t.scheme, t.notation, t.label, publicURI(t)].map(cell).join('\t')).join('\n'),
};

// checkbox returns a box that stays ticked while its term is chosen.
export function checkbox(term) {
  const box = element('input', {type: 'checkbox', checked: chosen.has(keyOf(term)), onchange: () => choose(term, box.checked)});
  termOf.set(box, term);
  return box;
}

export function clearChosen() {
  chosen.clear();
  show();
}

function choose(term, wanted) {
  if (wanted) chosen.set(keyOf(term), term);
  else chosen.delete(keyOf(term));
  show();
}

function chip(term, place) {
  const onclick = () => {
    choose(term, false);
    const left = $('chosen').querySelectorAll('button');
    (left[place] ?? left[place - 1] ?? $('chosen-heading')).focus();
  };
  return element('li', {}, element('button', {type: 'button', ariaLabel: `Remove ${term.label}`, onclick},
    codeOf(term), labelOf(term), element('span', {className: 'cross'}, '×')));
}

function show() {
  const terms = [...chosen.values()];
  for (const box of document.querySelectorAll('input[type=checkbox]')) box.checked = chosen.has(keyOf(termOf.get(box)));
  $('chosen').replaceChildren(...terms.map(chip));
  $('output').value = formats[$('format').value](terms);
  $('none-chosen').hidden = terms.length > 0;
  $('some-chosen').hidden = terms.length === 0;
  $('copied').textContent = '';
}

$('format').onchange = show;

$('copy').onclick = async () => {
  let copied = true;
  try {
    await navigator.clipboard.writeText($('output').value);
  } catch {
    // Browsers keep their clipboard API from pages that come over plain HTTP.
    $('output').select();
    copied = document.execCommand('copy');
  }
  $('copied').textContent = copied ? 'Copied.' : 'Selected: copy it with the keyboard.';
};
