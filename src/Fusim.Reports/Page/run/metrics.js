// @ts-check
// The run's figures: over the map, as tiles, and for each object.

/** @param {Run} run */
function showHeadline({ data: { hasTruth, metrics, lifetimes, eventCounts } }) {
  /** @type {(name: string, value: number | null, unit?: string) => HTMLElement} */
  const figure = (name, value, unit = '') =>
    element('span', {}, `${name} `, element('b', {}, `${rounded(value)} ${value == null ? '' : unit}`));
  const figures = hasTruth
    ? ['gospa', 'rmse.position', 'hota'].map(key => figure(METRICS[key][0], metrics[key], METRICS[key][1]))
    : [
        element('span', {}, 'No truth'),
        figure('Tracks', eventCounts.start ?? 0),
        figure('Median life', lifetimes[lifetimes.length >> 1], 's'),
      ];
  fill(byId('headline'), ...figures);
}

/** @param {Player} player */
function showMetrics(player) {
  const { hasTruth, metrics, series } = player.run.data,
    { time } = series;
  const counts = timeChart(player, hasTruth ? 'Tracks and objects' : 'Tracks', '', 'Count', () => ({
    traces: [line('Tracks', time, series.tracks, ESTIMATE), ...(hasTruth ? [line('True objects', time, series.objects, TRUTH)] : [])],
    yaxis: { rangemode: 'tozero' },
  }));
  if (!hasTruth) {
    const explanation = 'Without truth there are no errors to show. Look for lasting tracks here, and for NIS near 1 under Sensors.';
    return section('Metrics', explanation, element('div', { className: 'grid' }, counts, lifetimeChart(player.run)));
  }

  const tiles = Object.entries(METRICS)
    .filter(([, [, , meaning]]) => meaning)
    .map(([key, [name, unit, meaning]]) =>
      element(
        'div',
        { className: 'card', title: meaning },
        element('dt', {}, name),
        element('dd', {}, rounded(metrics[key]), metrics[key] != null && element('small', {}, ` ${unit}`)),
      ),
    );
  /** @type {(name: string, y: number[], colour: string, hatch: string) => Trace} */
  const part = (name, y, colour, hatch) => ({
    ...line(name, time, y, { colour, width: 0 }),
    stackgroup: 'gospa',
    fillcolor: colour,
    fillpattern: { shape: hatch, size: 6, solidity: 0.2, fgcolor: 'white', bgcolor: colour },
  });
  const gospa = timeChart(player, 'GOSPA in its parts', 'Stacked: the top edge is the total.', 'GOSPA (m)', () => ({
    traces: [
      part('Localisation', series.localisation, COLOURS.blue, ''),
      part('Misses', series.missed, COLOURS.orange, ''),
      part('False tracks', series.falseTracks, COLOURS.vermilion, '/'),
    ],
  }));
  // The mean of n samples is chi-square with 2n degrees over n; Wilson and Hilferty's cube gives its quantiles.
  /** @param {number} z */
  const neesBound = z => series.neesSamples.map(n => (n >= 1 ? 2 * (1 - 1 / (9 * n) + z / (3 * Math.sqrt(n))) ** 3 : null));
  const nees = timeChart(player, 'NEES of position', 'Above the band is overconfident, below it too cautious.', 'NEES (no unit)', () => ({
    traces: [band('95% band', time, neesBound(-1.96), neesBound(1.96), COLOURS.sky), line('Mean over tracks', time, series.nees, ESTIMATE)],
    yaxis: { rangemode: 'tozero' },
    layout: { shapes: [level(2)] },
  }));
  section(
    'Metrics',
    'Over every frame of the run. Point at a figure for its meaning.',
    element('dl', { className: 'tiles' }, ...tiles),
    element('div', { className: 'grid thirds' }, gospa, nees, counts),
  );
}

/** @param {Run} run */
function lifetimeChart(run) {
  return chart(
    'Track lifetimes',
    '',
    () => ({
      traces: [
        { type: 'histogram', nbinsx: 30, marker: { color: COLOURS.blue, line: { color: 'white', width: 1 } }, x: run.data.lifetimes },
      ],
      x: 'Lifetime (s)',
      y: 'Tracks',
    }),
    { height: 240 },
  );
}

/**
 * An object's id, as a button that selects it.
 * @param {Player} player
 * @param {string} object
 * @param {() => void} then
 */
function objectLink(player, object, then) {
  return player.run.objects.has(object)
    ? element('button', { className: 'link', onclick: () => (player.select({ object }), then()) }, object)
    : object;
}

/** @param {Player} player */
function showSafety(player) {
  const { encounters } = player.run.data,
    keys = ['closestApproach', 'rangeAtTrack', 'ttcAtTrack', 'decelerationAtTrack', 'longestLoss'];
  if (encounters.length === 0) return;
  const rows = encounters.map(encounter => [
    objectLink(player, encounter.id, () => (player.seek(encounter.time - (encounter.ttcAtTrack ?? 0)), byId('top').scrollIntoView())),
    ...keys.map(key => rounded(encounter[key])),
  ]);
  section(
    'Safety',
    'Gaps are between the true boxes. Without contact, the time counts to the closest approach. A name leads to its first track.',
    table(['Object, nearest first', ...keys.map(key => `#${metricTitle(key)}`)], rows, 5),
  );
}

/** @param {Player} player */
function targetTable(player) {
  return table(
    [
      'Object, worst first',
      '#Tracked (%)',
      '#Time to track (s)',
      '#Switches',
      '#Longitudinal RMSE (m)',
      '#Lateral RMSE (m)',
      '#Speed RMSE (m/s)',
    ],
    player.run.data.targets.map(target => [
      objectLink(player, target.id, () => byId('objects').scrollIntoView()),
      fixed(100 * target.availability, 1),
      ...[target.timeToTrack, target.idSwitches, target.longitudinal, target.lateral, target.speed].map(rounded),
    ]),
    10,
  );
}
