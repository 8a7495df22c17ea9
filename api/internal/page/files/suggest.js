// The record, its suggestions, and the marks that tie the two together.

import {$, element, labelOf, codeOf, newest, report} from './parts.js';
import {checkbox, clearChosen} from './chosen.js';

const fields = ['title', 'abstract'];
const groups = {descriptors: 'Descriptors', categories: 'Categories', places: 'Places', countries: 'Countries', periods: 'Periods', languages: 'Languages'};
const confident = 0.5;
const pauseInTyping = 300;
const invitation = $('status').textContent;
const example = {
  title: 'Drought tolerance of corn grown by smallholders in Kenya',
  abstract: 'Twelve maize hybrids were compared in field trials on small farms in eastern Kenya from 2015 to 2019. ' +
    'Under water stress at flowering, the tolerant varieties kept a third more grain yield than the local checks. ' +
    'Intercropping with cowpeas improved soil fertility and household food security, ' +
    'but the price of seed still limits adoption.',
};

const call = newest();
let shown = []; // the suggestions whose offsets fit the text as it stands
let timer;

// mark writes each text again behind its field, where it shows as highlights and gives the field its height.
function mark(singled) {
  for (const field of fields) {
    const letters = Array.from($(field).value); // offsets count code points
    const levels = new Uint8Array(letters.length);
    const raise = (suggestion, level) => {
      for (const e of suggestion?.evidence ?? []) {
        if (e.kind === 'match' && e.field === field) levels.fill(level, e.start, e.end);
      }
    };
    shown.forEach(suggestion => raise(suggestion, 1));
    if (shown.includes(singled)) raise(singled, 2);
    const runs = [];
    for (let start = 0, end = 0; start < letters.length; start = end) {
      while (levels[end] === levels[start]) end++;
      const text = letters.slice(start, end).join('');
      runs.push(levels[start] ? element('mark', {className: levels[start] === 2 ? 'singled' : ''}, text) : text);
    }
    $(`${field}-marks`).replaceChildren(...runs, '\n');
  }
}

function reasons({label, evidence}) {
  const texts = kind => [...new Map(evidence.filter(e => e.kind === kind).map(e => [e.text.toLowerCase(), e.text])).values()].slice(0, 3);
  const [matches, concepts] = [texts('match'), texts('concept')];
  if (matches.length === 1 && matches[0].toLowerCase() === label.toLowerCase()) return ''; // the highlight says it all
  if (matches.length > 0) return matches.map(text => `“${text}”`).join(', ');
  if (concepts.length > 0) return `from ${concepts.join(', ')}`;
  return evidence[0]?.text ? `from ${evidence[0].text}` : '';
}

function row(suggestion) {
  const percent = Math.round(100 * suggestion.score);
  const bar = element('span', {});
  bar.style.width = `${percent}%`;
  const item = element('li', {className: suggestion.score >= confident ? 'confident' : ''},
    element('label', {className: 'term'}, checkbox(suggestion),
      element('span', {}, codeOf(suggestion), labelOf(suggestion), ' ', element('bdi', {className: 'quiet reasons'}, reasons(suggestion))),
      element('span', {className: 'score'}, element('span', {className: 'bar'}, bar), `${percent}%`)));
  for (const event of ['focusin', 'pointerenter']) item.addEventListener(event, () => mark(suggestion));
  for (const event of ['focusout', 'pointerleave']) item.addEventListener(event, () => mark());
  return item;
}

function show(result, status, failed) {
  const filled = Object.keys(groups).filter(group => result[group]?.length > 0);
  shown = filled.flatMap(group => result[group]);
  $('suggestions').replaceChildren(...filled.flatMap(group =>
    [element('h3', {}, groups[group]), element('ul', {id: group}, result[group].map(row))]));
  report($('status'), status ?? (shown.length > 0 ? 'Best first. Tick the ones that fit.' : 'Nothing to suggest for this text.'), failed);
  mark();
}

async function suggest() {
  clearTimeout(timer);
  const [title, abstract] = fields.map(field => $(field).value);
  if (!(title + abstract).trim()) return show({}, invitation);
  try {
    const result = await call('suggest', {title, abstract, scheme: $('scheme').value, label_lang: $('label-lang').value});
    if (result) show(result);
  } catch (error) {
    show({}, error.message, true);
  }
}

function edited() {
  call.forget();
  shown = [];
  mark();
  clearTimeout(timer);
  timer = setTimeout(suggest, pauseInTyping);
}

function fill(texts) {
  for (const field of fields) $(field).value = texts[field] ?? '';
  edited();
  suggest();
}

function languageName(tag) {
  try {
    return new Intl.DisplayNames('en', {type: 'language'}).of(tag);
  } catch {
    return tag;
  }
}

async function offerSchemes() {
  const {schemes} = await newest()('schemes');
  const thesauri = schemes.filter(s => ['thesaurus', 'classification', 'places'].includes(s.kind) && s.id !== 'asc');
  $('scheme').replaceChildren(...thesauri.map(s => new Option(s.title, s.id)));
  const offerLanguages = () => {
    const scheme = thesauri.find(s => s.id === $('scheme').value);
    const wanted = $('label-lang').value || 'en';
    const tags = scheme.languages.length > 0 ? scheme.languages : ['en'];
    $('label-lang').replaceChildren(...tags.map(tag => new Option(languageName(tag), tag, false, tag === wanted)));
    $('starter').hidden = !(scheme.id === 'agrovoc' && scheme.embedded);
  };
  offerLanguages();
  $('scheme').onchange = () => {
    offerLanguages();
    suggest();
  };
}

for (const field of fields) {
  $(field).oninput = edited;
  $(field).onkeydown = event => {
    if (event.key !== 'Enter' || event.isComposing || !(field === 'title' || event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    $('record').requestSubmit();
  };
}
$('label-lang').onchange = suggest;
$('example').onclick = () => fill(example);
$('record').onsubmit = async event => {
  event.preventDefault();
  await suggest();
  $('results-heading').focus();
};
$('record').onreset = event => {
  event.preventDefault(); // the settings stay for the next record
  clearChosen();
  fill({});
  $('title').focus();
};
$('suggestions').onkeydown = event => {
  const step = {ArrowDown: 1, ArrowUp: -1}[event.key];
  if (!step) return;
  event.preventDefault();
  const boxes = [...$('suggestions').querySelectorAll('input')];
  boxes[boxes.indexOf(event.target) + step]?.focus();
};

// A browser may have restored the text of an earlier visit.
mark();
offerSchemes().then(suggest, error => report($('status'), error.message, true));
