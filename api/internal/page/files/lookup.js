// Looking a term up, and walking its relations.

import {$, element, labelOf, codeOf, newest, report} from './parts.js';
import {checkbox} from './chosen.js';

const call = newest();
const query = $('query');
let offered = [];
let active = -1;

async function ask(path, parameters) {
  try {
    return await call(`${path}?${new URLSearchParams({...parameters, lang: $('label-lang').value})}`);
  } catch (error) {
    report($('lookup-status'), error.message, true);
    return null;
  }
}

function offer(terms) {
  offered = terms;
  $('completions').replaceChildren(...terms.map((term, i) =>
    element('li', {id: `completion-${i}`, role: 'option', onclick: () => open(term)},
      element('span', {}, codeOf(term), labelOf(term),
        term.matched && term.matched !== term.notation && element('span', {className: 'quiet'}, ' for ', element('bdi', {}, term.matched))),
      element('span', {className: 'quiet scheme'}, term.scheme))));
  $('completions').hidden = terms.length === 0;
  query.ariaExpanded = terms.length > 0;
  activate(terms.length > 0 ? 0 : -1);
}

function activate(place) {
  active = place;
  [...$('completions').children].forEach((option, i) => option.ariaSelected = i === place);
  query.setAttribute('aria-activedescendant', place < 0 ? '' : `completion-${place}`);
}

async function open(term) {
  offer([]);
  const concept = await ask('concept', {id: term.uri, scheme: term.scheme});
  if (!concept) return;
  const box = checkbox(concept);
  box.disabled = concept.deprecated;
  report($('lookup-status'), concept.deprecated ? 'This term is deprecated.' : '');
  $('concept').replaceChildren(
    element('label', {className: 'term'}, box, element('span', {}, codeOf(concept), labelOf(concept))),
    element('p', {className: 'quiet uri'}, concept.uri),
    element('dl', {}, ...facts(concept)));
  box.focus();
}

function facts(concept) {
  const inLanguage = text => !text.lang || text.lang === concept.lang;
  const texts = (list, ...kinds) => list.filter(t => kinds.includes(t.kind) && inLanguage(t)).map(t => t.text).join('; ');
  const links = terms => terms.length > 0 && element('ul', {className: 'links'}, terms.map(term =>
    element('li', {}, element('button', {type: 'button', onclick: () => open(term)}, codeOf(term), labelOf(term)))));
  return Object.entries({
    'Use': links(concept.replaced_by),
    'Scope': texts(concept.notes, 'scope', 'definition'),
    'Used for': texts(concept.labels, 'alternative'),
    'Broader': links(concept.broader),
    'Narrower': links(concept.narrower),
    'Related': links(concept.related),
  }).filter(([, value]) => value).map(([name, value]) => [element('dt', {}, name), element('dd', {}, value)]);
}

query.oninput = async () => {
  const answer = await ask('autocomplete', {q: query.value, limit: 8});
  if (!answer) return;
  offer(answer.results);
  report($('lookup-status'), answer.results.length === 0 && query.value.trim() ? 'Nothing found.' : '');
};

query.onkeydown = event => {
  const step = by => activate((active + by + offered.length) % offered.length);
  const act = {ArrowDown: () => step(1), ArrowUp: () => step(-1), Enter: () => open(offered[active]), Escape: () => offer([])}[event.key];
  if (!act || offered.length === 0 || event.isComposing) return;
  event.preventDefault();
  act();
};
