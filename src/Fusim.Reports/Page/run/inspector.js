// @ts-check
// The panel that describes the selected track or object.

/** @param {Player} player */
function startInspector(player) {
  const panel = byId('inspector'),
    facts = element('dl');
  /** @type {(() => void)[]} */
  let strips = [];

  function rebuild() {
    const { track, object } = player.selected,
      history = player.run.tracks.get(track ?? NaN);
    strips = [];
    if (track == null && object == null)
      return fill(panel, element('p', {}, 'Click a track to see its history and the sensors that fed it.'));
    const close = element('button', { ariaLabel: 'Clear the selection', onclick: () => player.select({}) }, '✕');
    const feeds = history && player.run.data.feeds.some(feed => feed.length) && feedRows(player, history, strips);
    return fill(
      panel,
      element('h2', {}, element('span', {}, track != null ? `Track ${track}` : `Object ${object}`), close),
      facts,
      feeds && element('h3', {}, 'Sensors that fed it, over its life'),
      feeds,
    );
  }

  rebuild();
  player.on.select.push(rebuild);
  player.on.draw.push(() => {
    fill(facts, ...selectionFacts(player).flatMap(([name, value]) => [element('dt', {}, name), element('dd', {}, value)]));
    strips.forEach(draw => draw());
  });
}

/**
 * @param {Player} player
 * @returns {[string, string][]}
 */
function selectionFacts({ run, selected, frame }) {
  const isTrack = selected.track != null,
    history = run.historyOf(selected);
  if (history.length === 0) return [['Life', 'only in frames that were left out']];
  /** @type {[string, string][]} */
  const facts = [['Life', `${fixed(history[0].time, 1)} to ${fixed(history[history.length - 1].time, 1)} s`]];
  const track = frame.tracks.find(({ id }) => id === selected.track);
  const object = frame.truth.find(({ id }) => id === (isTrack ? track?.object : selected.object));
  const state = isTrack ? track : object;
  if (!state) return [...facts, ['Now', 'not present']];

  const { x, y } = toLocal(frame.ego, state),
    kind = state.class ? `${state.class}, ` : '';
  facts.push(['Place', `${fixed(Math.abs(x), 1)} m ${x < 0 ? 'behind' : 'ahead'}, ${fixed(Math.abs(y), 1)} m ${y < 0 ? 'right' : 'left'}`]);
  if (state.vx != null)
    facts.push(['Motion', `${kind}${fixed(Math.hypot(state.vx, state.vy), 1)} m/s at ${fixed((wrapped(state.yaw) * 180) / Math.PI, 0)}°`]);
  if (state.length && state.width) {
    const truly = isTrack && object?.length && object.width ? `, truly ${fixed(object.length, 1)} × ${fixed(object.width, 1)}` : '';
    facts.push(['Size', `${fixed(state.length, 1)} × ${fixed(state.width, 1)} m${truly}`]);
  }
  if (track && track.varX > 0) {
    const { along, across } = sigmas(track, frame.ego.yaw);
    facts.push(['2σ', `${fixed(2 * along, 2)} m along, ${fixed(2 * across, 2)} m across`]);
  }
  if (track && track.confidence < 1) facts.push(['Confidence', fixed(track.confidence, 2)]);
  const unmatched = track?.unscored ? 'not scored' : 'none: a false track';
  if (track && run.data.hasTruth)
    facts.push([
      'Truth',
      object ? `${object.id}, ${fixed(Math.hypot(track.x - object.x, track.y - object.y), 2)} m away` : unmatched,
    ]);
  if (!isTrack) facts.push(['Track', `${object?.track ?? (object?.unscored ? 'not scored' : 'none: missed')}`]);
  return facts;
}

/**
 * A track's standard deviations along and across a heading: the diagonal of Rᵀ P R.
 * @param {TrackState} track
 * @param {number} yaw
 */
function sigmas({ varX, covXY, varY }, yaw) {
  const cos = Math.cos(yaw),
    sin = Math.sin(yaw);
  const along = cos * cos * varX + 2 * cos * sin * covXY + sin * sin * varY;
  return { along: Math.sqrt(Math.max(along, 0)), across: Math.sqrt(Math.max(varX + varY - along, 0)) };
}

/**
 * For each sensor, a strip that is filled where it fed the track, and the share of the track's life.
 * @param {Player} player
 * @param {TrackState[]} history
 * @param {(() => void)[]} strips Receives the functions that draw the strips.
 */
function feedRows(player, history, strips) {
  const { sensors, feeds } = player.run.data;
  const first = history[0].frame,
    frames = history[history.length - 1].frame - first + 1;
  return element(
    'div',
    { className: 'feeds' },
    ...sensors.flatMap(({ id }, sensor) => {
      const fed = history.filter(state => feeds[state.feed].includes(sensor)),
        canvas = element('canvas');
      strips.push(() => {
        const pen = freshPen(canvas),
          step = canvas.clientWidth / frames;
        paint(pen, { fill: MAP.ground }, () => pen.rect(0, 0, canvas.clientWidth, 10));
        paint(pen, { fill: sensorStyle(sensor).colour }, () =>
          fed.forEach(({ frame }) => pen.rect((frame - first) * step, 1, step + 0.5, 8)),
        );
        paint(pen, { fill: MAP.track }, () => pen.rect((player.run.frameIndex(player.time) - first + 0.5) * step - 1, 0, 2, 10));
      });
      return [
        element('span', { title: id }, id),
        canvas,
        element('span', { className: 'number' }, `${Math.round((100 * fed.length) / history.length)}%`),
      ];
    }),
  );
}
