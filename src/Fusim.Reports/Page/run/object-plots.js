// @ts-check
// One object frame by frame: the estimate against the truth, and the errors against the tracker's own bounds.
// Without truth, one track.

const ESTIMATE = { colour: COLOURS.blue };
const TRUTH = { colour: COLOURS.ink, dash: 'dash', width: 1.25 };

/** Metres from an object within which a detection is drawn on its path. */
const NEAR = 3;

/** @param {Player} player */
function showObjectPlots(player) {
  const { run } = player,
    { hasTruth } = run.data;
  /** @type {State[][]} */
  const histories = hasTruth ? [...run.objects.values()] : [...run.tracks.values()];
  if (histories.length === 0) return;
  const names = histories.map(history => `${history[0].id}`),
    plots = element('div', { className: 'grid thirds' });
  const longest = histories.reduce((best, history, i) => (history.length > histories[best].length ? i : best), 0);
  const labels = histories.map(
    (history, i) => `${names[i]} (${fixed(history[0].time, 1)} to ${fixed(history[history.length - 1].time, 1)} s)`,
  );
  /** @param {number} index */
  const plot = index => fill(plots, ...objectCharts(player, samples(run, histories[index])));
  const choice = chooser(hasTruth ? 'Object' : 'Track', labels, plot, longest);
  /** @param {string} name */
  const show = name => {
    const index = names.indexOf(name),
      list = /** @type {HTMLSelectElement} */ (choice.lastChild);
    if (index >= 0 && index !== list.selectedIndex) plot((list.selectedIndex = index));
  };
  player.on.select.push(() => {
    const { track, object } = player.selected,
      history = run.tracks.get(track ?? NaN) ?? [];
    const match = history[lastAt(history, player.time)]?.object ?? history.find(state => state.object != null)?.object;
    show(`${(hasTruth ? (object ?? match) : track) ?? ''}`);
  });
  plot(longest);
  section(
    hasTruth ? 'Objects' : 'Tracks',
    'Choose here or on the map. In any chart, drag to zoom and double-click to reset; a click on a curve over time moves the replay there.',
    choice,
    plots,
    hasTruth && targetTable(player),
  );
}

/**
 * A history with its counterpart and the ego at each frame. An empty sample marks a gap.
 * @param {Run} run
 * @param {State[]} history
 * @returns {Sample[]}
 */
function samples(run, history) {
  return history.flatMap(state => {
    const { time, ego } = run.frames[state.frame],
      truth = run.data.hasTruth ? /** @type {TruthState} */ (state) : undefined;
    const sample = { time, ego, truth, track: truth ? run.trackOf(truth) : /** @type {TrackState} */ (state) };
    return state.next ? [sample] : [sample, { time, ego }];
  });
}

/**
 * @param {Player} player
 * @param {Sample[]} samples
 */
function objectCharts(player, samples) {
  const { run } = player,
    { hasTruth, hasEgo } = run.data,
    times = samples.map(sample => sample.time),
    rig = hasEgo ? 'ego' : 'rig';

  /** @type {(title: string, axis: string, value: (state: State, ego: Pose) => number | null) => HTMLElement} */
  const comparison = (title, axis, value) =>
    timeChart(player, title, '', axis, () => ({
      traces: [
        line(
          'Estimate',
          times,
          samples.map(({ track, ego }) => (track ? value(track, ego) : null)),
          ESTIMATE,
        ),
        ...(hasTruth
          ? [
              line(
                'Truth',
                times,
                samples.map(({ truth, ego }) => (truth ? value(truth, ego) : null)),
                TRUTH,
              ),
            ]
          : []),
      ],
    }));

  /** @type {(title: string, axis: 'x' | 'y', sigma: 'along' | 'across') => HTMLElement} */
  const error = (title, axis, sigma) =>
    timeChart(player, title, 'A consistent tracker stays inside its band 95% of the time.', 'Error (m)', () => {
      const errors = samples.map(({ track, truth, ego }) => (track && truth ? toLocal({ ...truth, yaw: ego.yaw }, track)[axis] : null));
      const bounds = samples.map(({ track, ego }) => (track?.varX ? 2 * sigmas(track, ego.yaw)[sigma] : null));
      const traces = [
        band(
          '±2σ',
          times,
          bounds.map(bound => bound && -bound),
          bounds,
          COLOURS.sky,
        ),
        line('Estimate less truth', times, errors, ESTIMATE),
      ];
      return { traces };
    });

  // Each heading is taken to the turn nearest the one before, so that the curve does not jump at ±180°.
  const headings = new Map();
  let heading = 0;
  for (const { truth, track } of samples) {
    for (const state of [truth, track]) if (state) headings.set(state, heading + wrapped(state.yaw - heading));
    heading = headings.get(truth ?? track) ?? heading;
  }

  return [
    chart('Path', `With each sensor's detections within ${NEAR} m.`, () => pathFigure(run, samples), { className: 'tall', height: 420 }),
    comparison(`Distance ahead of the ${rig}`, 'Ahead (m)', (state, ego) => toLocal(ego, state).x),
    comparison(`Distance left of the ${rig}`, 'Left (m)', (state, ego) => toLocal(ego, state).y),
    comparison('Speed', 'Speed (m/s)', state => (state.vx == null ? null : Math.hypot(state.vx, state.vy))),
    comparison('Heading', 'Heading (°)', state => (headings.get(state) * 180) / Math.PI),
    hasTruth && error('Longitudinal error', 'x', 'along'),
    hasTruth && error('Lateral error', 'y', 'across'),
    hasTruth &&
      timeChart(player, 'Speed error', 'The files hold no variance of speed, so there is no band.', 'Error (m/s)', () => ({
        traces: [
          line(
            'Estimate less truth',
            times,
            samples.map(({ track, truth }) =>
              track && truth?.vx != null ? Math.hypot(track.vx, track.vy) - Math.hypot(truth.vx, truth.vy) : null,
            ),
            ESTIMATE,
          ),
        ],
      })),
  ];
}

/**
 * @param {Run} run
 * @param {Sample[]} samples
 * @returns {Figure}
 */
function pathFigure(run, samples) {
  const detections = run.data.sensors.map(({ id }, sensor) => {
    const x = [],
      y = [],
      { colour, symbol } = sensorStyle(sensor);
    for (const { time, truth, track } of samples) {
      const state = truth ?? track;
      for (const { time: measured, points } of state ? run.scansAt(sensor, time) : []) {
        const then = {
          x: (state?.x ?? 0) + (state?.vx ?? 0) * (measured - time),
          y: (state?.y ?? 0) + (state?.vy ?? 0) * (measured - time),
        };
        for (let i = 0; i < points.length; i += 2) {
          if (Math.hypot(points[i] - then.x, points[i + 1] - then.y) > NEAR) continue;
          x.push(points[i]);
          y.push(points[i + 1]);
        }
      }
    }
    return { type: 'scatter', mode: 'markers', name: plain(id), x, y, marker: { color: colour, symbol, size: 5, opacity: 0.7 } };
  });
  /** @type {(name: string, states: (State | undefined)[], style: Parameters<typeof line>[3]) => Trace} */
  const path = (name, states, style) =>
    line(
      name,
      states.map(state => state?.x ?? null),
      states.map(state => state?.y ?? null),
      style,
    );
  const traces = [
    ...detections,
    path(
      'Estimate',
      samples.map(sample => sample.track),
      ESTIMATE,
    ),
  ];
  if (run.data.hasTruth)
    traces.push(
      path(
        'Truth',
        samples.map(sample => sample.truth),
        TRUTH,
      ),
    );
  /** @param {'x' | 'y'} axis */
  const extent = axis => {
    const values = samples.flatMap(({ truth, track }) => (truth ?? track)?.[axis] ?? []);
    return Math.max(...values) - Math.min(...values) + 2 * NEAR;
  };
  // To scale, unless that would squeeze the path into a thin strip.
  const scaleanchor = Math.abs(Math.log10(extent('x') / extent('y'))) < 0.5 && 'x';
  const axis = { zeroline: false, hoverformat: '.2f' };
  return { traces, x: 'World x (m)', y: 'World y (m)', xaxis: axis, yaxis: { ...axis, scaleanchor } };
}

/**
 * A chart over time, in which a click moves the replay.
 * @param {Player} player
 * @param {string} title
 * @param {string} explanation
 * @param {string} y
 * @param {() => Omit<Figure, 'x' | 'y'>} figure
 */
function timeChart(player, title, explanation, y, figure) {
  /** @param {number} time */
  const onClick = time => {
    player.seek(time);
    byId('top').scrollIntoView({ behavior: 'smooth' });
  };
  return chart(title, explanation, () => ({ x: 'Time (s)', y, ...figure() }), { height: 240, onClick });
}
