// @ts-check
// One lane for each kind of event, under the slider. A click on a mark jumps to its event; elsewhere it scrubs.

const LANE_HEIGHT = 17;

/** Half the slider's thumb, so that the two scales agree. */
const TIMELINE_INSET = 8;

/** @param {Player} player */
function startTimeline(player) {
  const { run } = player,
    canvas = /** @type {HTMLCanvasElement} */ (byId('timeline'));
  /** @type {RunEvent['kind'][]} */
  const kinds = run.data.hasTruth ? ['switch', 'miss', 'false-track', 'fault'] : ['start', 'stop', 'fault'];
  const lanes = kinds.map(kind => run.data.events.filter(event => event.kind === kind));
  const bottom = kinds.length * LANE_HEIGHT,
    duration = run.end - run.start || 1;
  canvas.style.height = `${bottom + 16}px`;
  fill(
    byId('lanes'),
    ...kinds.map(kind => element('div', {}, glyph(kind), EVENT_KINDS[kind].name, element('b', {}, whole(run.data.eventCounts[kind] ?? 0)))),
  );

  let width = 0;
  /** @param {number} time */
  const xOf = time => TIMELINE_INSET + (Math.min(Math.max(time - run.start, 0), duration) / duration) * width;

  /** @param {MouseEvent} pointer */
  function eventAt({ offsetX: x, offsetY: y }) {
    const near = (lanes[Math.floor(y / LANE_HEIGHT)] ?? []).filter(event => x > xOf(event.time) - 6 && x < xOf(event.end) + 6);
    return near.sort((a, b) => Math.abs(xOf(a.time) - x) - Math.abs(xOf(b.time) - x))[0];
  }

  /** @param {MouseEvent} pointer */
  const scrub = pointer => player.seek(run.start + ((pointer.offsetX - TIMELINE_INSET) / width) * duration);
  canvas.onpointerdown = pointer => {
    const event = eventAt(pointer);
    if (event) return player.jumpTo(event);
    canvas.setPointerCapture(pointer.pointerId);
    scrub(pointer);
  };
  canvas.onpointermove = pointer => {
    if (canvas.hasPointerCapture(pointer.pointerId)) return scrub(pointer);
    const event = eventAt(pointer);
    canvas.title = event ? `${fixed(event.time, 1)} s: ${event.text}` : '';
  };

  player.on.draw.push(() => {
    const pen = freshPen(canvas);
    width = canvas.clientWidth - 2 * TIMELINE_INSET;
    lanes.forEach((events, lane) => {
      const top = lane * LANE_HEIGHT,
        { colour } = EVENT_KINDS[kinds[lane]];
      pen.fillStyle = MAP.ground;
      pen.fillRect(TIMELINE_INSET, top + 1, width, LANE_HEIGHT - 2);
      pen.fillStyle = faded(colour, 0.35);
      for (const { time, end } of events) pen.fillRect(xOf(time), top + 5, xOf(end) - xOf(time), LANE_HEIGHT - 10);
      pen.fillStyle = colour;
      for (const { time } of events) pen.fillRect(xOf(time) - 1, top + 3, 2.5, LANE_HEIGHT - 6);
    });
    const step = roundStep((duration * 70) / Math.max(width, 70));
    for (let tick = Math.ceil(run.start / step); tick * step <= run.end + 1e-6; tick++) {
      const x = xOf(tick * step),
        align = x > width - 12 ? 'right' : x < 20 ? 'left' : 'center';
      Object.assign(pen, { fillStyle: MAP.text, textAlign: align });
      pen.fillRect(x - 0.5, bottom - 1, 1, 4);
      pen.fillText(`${Number((tick * step).toPrecision(9))} s`, x, bottom + 14);
    }
    pen.fillStyle = MAP.track;
    pen.fillRect(xOf(player.time) - 0.75, 0, 1.5, bottom);
  });
}
