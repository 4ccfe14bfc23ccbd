// @ts-check
// A second tracker in the same replay: its tracks on the map, and its figures beside the first one's.

const RIVAL_COLOUR = '#5dffb0';

/** The inspector, the events and the charts are about one tracker. An address that ends in this puts the second one there. */
const SWAPPED = '#second';

/**
 * The page's data with the chosen tracker first. The rival gets what the two share, such as the sensors' scans.
 * @param {RunData} data
 * @returns {RunData}
 */
function withChosenTracker({ rival, ...first }) {
  if (!rival) return first;
  const second = { ...first, ...rival };
  return location.hash.startsWith(SWAPPED) ? { ...second, rival: first } : { ...first, rival: second };
}

/**
 * Diamonds, which stay apart from the first tracker's squares where the two agree.
 * @param {Pen} pen
 * @param {View} view
 * @param {Player} player
 * @param {Labels} labels
 */
function drawRival(pen, view, player, labels) {
  const { hidden, time } = player,
    { rival } = player.run;
  if (!rival || hidden.has('rival')) return;
  const shown = onScreen(view, player.confident(rival.sceneAt(time).tracks)),
    crowded = shown.length > CROWD;
  inShades(pen, shown, some => {
    if (!hidden.has('ellipses'))
      paint(pen, { stroke: faded(RIVAL_COLOUR, 0.7), dash: [4, 3] }, () => some.forEach(({ state, at }) => ellipse(pen, view, state, at)));
    paint(pen, { stroke: RIVAL_COLOUR, width: 1.25 }, () => {
      for (const { state, at } of some) {
        marker(pen, 'diamond', at, crowded ? 2 : 7);
        arrow(pen, at, view.toScreen({ x: state.x + state.vx * ARROW_SECONDS, y: state.y + state.vy * ARROW_SECONDS }));
        if (state.length && state.width) box(pen, at, state.length * view.scale, state.width * view.scale);
      }
    });
  });
  for (const { state, at } of crowded ? [] : shown) {
    const wrong = !hidden.has('false') && isFalseTrack(rival, state),
      text = wrong ? `${state.id} false` : `${state.id}`,
      clearance = Math.max(halfHeight(view, state, at), 8);
    const opacity = opacityOf(state),
      urgency = (wrong ? 3 : 1.5) * opacity;
    labels.add({ key: `rival ${state.id}`, text, at, colour: RIVAL_COLOUR, opacity, clearance, above: true, urgency });
  }
}

/** @param {Player} player */
function showComparison(player) {
  const { data: first, rival } = player.run;
  if (!rival) return;
  const second = rival.data,
    isSwapped = location.hash.startsWith(SWAPPED);
  const swap = () => {
    history.replaceState(null, '', `${isSwapped ? '#first' : SWAPPED}@${player.time}`);
    location.reload();
  };
  const title = `Show the events, the inspector and the charts of ${second.tracker}`;
  byId('view-buttons').prepend(element('button', { id: 'swap', title, onclick: swap }, 'Swap trackers'));
  byId('facts').firstElementChild?.after(element('li', {}, `beside ${second.tracker}`));
  const [, time] = location.hash.split('@');
  if (time) player.seek(Number(time));

  const hasTruth = first.hasTruth && second.hasTruth,
    [name, axis] = hasTruth ? ['GOSPA of both', 'GOSPA (m)'] : ['Tracks of both', 'Count'];
  /** @type {(data: RunData, index: number) => Trace} */
  const curve = ({ tracker, series }, index) => {
    const gospa = () => series.localisation.map((part, i) => part + series.missed[i] + series.falseTracks[i]);
    return line(tracker, series.time, hasTruth ? gospa() : series.tracks, seriesStyle(index));
  };
  const rows = Object.entries(METRICS)
    .filter(([metric, [, , meaning]]) => meaning && (first.metrics[metric] ?? second.metrics[metric]) != null)
    .map(([metric]) => [metricTitle(metric), rounded(first.metrics[metric]), rounded(second.metrics[metric])]);
  section(
    'Comparison',
    `The sections below are about ${first.tracker}. "Swap trackers", on the map, shows those of ${second.tracker}.`,
    element(
      'div',
      { className: 'grid' },
      hasTruth && table(['Metric', `#${first.tracker}`, `#${second.tracker}`], rows),
      timeChart(player, name, '', axis, () => ({ traces: [first, second].map(curve), yaxis: { rangemode: 'tozero' } })),
    ),
  );
}
