// @ts-check
// The kinds of event, their wording, and the list of them beside the map.

/** @type {Record<RunEvent['kind'], {name: string, glyph: string, colour: string}>} */
const EVENT_KINDS = {
  switch: { name: 'Identity switches', glyph: '◆', colour: MAP.selected },
  miss: { name: 'Misses', glyph: '□', colour: MAP.miss },
  'false-track': { name: 'False tracks', glyph: '×', colour: MAP.falseTrack },
  start: { name: 'Tracks begin', glyph: '▲', colour: MAP.track },
  stop: { name: 'Tracks end', glyph: '▼', colour: MAP.truthEdge },
  fault: { name: 'Faults', glyph: '⚠', colour: COLOURS.purple },
};

/** The list holds this many events around the present; more would slow the page. */
const LISTED_EVENTS = 200;

/** @param {RunEvent['kind']} kind */
function glyph(kind) {
  return element('i', { className: 'glyph', style: `color: ${EVENT_KINDS[kind].colour}`, ariaHidden: 'true' }, EVENT_KINDS[kind].glyph);
}

/** @param {Fault} fault */
function faultTitle({ sensor, kind, ambiguousWith }) {
  return `${sensor}${ambiguousWith ? ` or ${ambiguousWith}` : ''}: ${kind}`;
}

/** @param {Player} player */
function startEventList(player) {
  const { events } = player.run.data,
    list = element('ol');
  fill(byId('events'), element('h2', {}, 'Events'), events.length ? list : element('p', {}, 'None in this run.'));
  let first = -1,
    last = -1;
  /** @type {HTMLElement[]} */
  let buttons = [];

  /** @param {RunEvent} event */
  const entry = event =>
    element(
      'button',
      { onclick: () => player.jumpTo(event) },
      element('time', {}, `${fixed(event.time, 1)} s`),
      glyph(event.kind),
      event.text,
    );

  player.on.draw.push(() => {
    if (events.length === 0) return;
    const now = player.event ? events.indexOf(player.event) : Math.max(0, lastAt(events, player.time));
    const page = Math.max(0, (Math.floor((2 * now) / LISTED_EVENTS) - 0.5) * (LISTED_EVENTS / 2));
    if (page !== first) {
      first = page;
      buttons = events.slice(first, first + LISTED_EVENTS).map(entry);
      fill(list, ...buttons.map(button => element('li', {}, button)));
    }
    buttons.forEach((button, i) => (button.ariaCurrent = `${events[first + i] === player.event}`));
    const top = buttons[now - first].offsetTop - list.scrollTop;
    if ((now !== last || player.event) && (top < 0 || top > list.clientHeight - 24)) list.scrollTop += top - list.clientHeight / 3;
    last = now;
  });
}
