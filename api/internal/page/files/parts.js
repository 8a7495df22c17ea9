// What the parts of the page have in common.

export const $ = id => document.getElementById(id);

// element builds a node. A string among the children is always text, and a false one is left out.
export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat().filter(Boolean));
  return node;
}

export const labelOf = term => element('bdi', {className: 'label', lang: term.lang ?? ''}, term.label);

export const codeOf = term =>
  term.scheme && term.notation && term.notation !== term.label && element('span', {className: 'code'}, term.notation);

// newest returns a function that calls the API. A call that a later one overtakes gives null.
export function newest() {
  let calls = 0;
  const call = async (path, body) => {
    const mine = ++calls;
    const init = body && {method: 'POST', headers: {'Content-Type': 'application/json'}, body: JSON.stringify(body)};
    const response = await fetch(`api/v1/${path}`, init).catch(() => null);
    const answer = await response?.json().catch(() => null);
    if (mine !== calls) return null;
    if (response?.ok && answer) return answer;
    throw new Error(answer?.detail ?? 'The server does not answer. Is it still running?');
  };
  call.forget = () => calls++;
  return call;
}

export function report(line, text, failed = false) {
  line.textContent = text;
  line.classList.toggle('failed', failed);
}
