// @ts-check
// Builds the document. Strings always become text nodes, so no name from a user's file is ever read as markup.

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, unknown>} properties
 * @param {Child[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function element(tag, properties = {}, ...children) {
  const created = document.createElement(tag);
  Object.assign(created, properties);
  return fill(created, ...children);
}

/**
 * Replaces an element's children, leaving out the absent ones.
 * @template {HTMLElement} Parent
 * @param {Parent} parent
 * @param {Child[]} children
 * @returns {Parent}
 */
function fill(parent, ...children) {
  parent.replaceChildren(.../** @type {(Node | string)[]} */ (children.filter(Boolean)));
  return parent;
}

/**
 * A table that shows its first rows, and the rest on request.
 * @param {string[]} headers A header that starts with # heads a column of numbers.
 * @param {Child[][]} rows
 */
function table(headers, rows, page = 15) {
  const align = headers.map(header => (header.startsWith('#') ? 'number' : ''));
  const head = element('tr', {}, ...headers.map((text, i) => element('th', { className: align[i], scope: 'col' }, text.replace(/^#/, ''))));
  const body = element('tbody');
  const more = element('button', { className: 'more', onclick: () => show(500) });
  /** @param {number} count */
  function show(count) {
    for (const row of rows.slice(body.rows.length, body.rows.length + count))
      body.append(element('tr', {}, ...row.map((cell, i) => element('td', { className: align[i] }, cell))));
    more.hidden = body.rows.length === rows.length;
    more.textContent = `Show more (${whole(rows.length - body.rows.length)} left)`;
  }
  show(rows.length <= page + 5 ? rows.length : page);
  return element('div', { className: 'card table' }, element('table', {}, element('thead', {}, head), body), more);
}

/**
 * A labelled drop-down list.
 * @param {string} label
 * @param {string[]} options
 * @param {(index: number) => void} choose
 */
function chooser(label, options, choose, selected = 0) {
  const list = element('select', { onchange: () => choose(list.selectedIndex) });
  for (const text of options) list.append(element('option', {}, text));
  list.selectedIndex = selected;
  return element('label', { className: 'chooser' }, element('span', {}, label), list);
}

/**
 * Adds a section to the page, and a link to it in the header.
 * @param {string} title
 * @param {string} explanation
 * @param {Child[]} children
 */
function section(title, explanation, ...children) {
  const id = title.toLowerCase().replaceAll(' ', '-');
  byId('links').append(element('a', { href: `#${id}` }, title));
  byId('sections').append(
    element('section', { id }, element('h2', {}, title), explanation && element('p', { className: 'lead' }, explanation), ...children),
  );
}

/** @param {Heading} heading */
function showHeading({ title, description, facts, notes }) {
  document.title = `${title} · fusim`;
  fill(byId('title'), title);
  fill(byId('facts'), ...facts.map(fact => element('li', {}, fact)));
  fill(byId('description'), description).title = description;
  fill(byId('notes'), ...notes.map(note => element('p', {}, note))).hidden = notes.length === 0;
}

/** What the C# side wrote into the page. */
function pageData() {
  return JSON.parse(byId('data').textContent ?? '');
}
