// @ts-check
// A chart over time beside the map. Its cursor is the replay's time, and dragging it moves the replay.

const CHART_MARGIN = { left: 44, right: 14, top: 24, bottom: 22 };

/**
 * The charts to choose from. Those of one object follow the selection, and else show the object that comes nearest to the ego.
 * @param {Player} player
 * @returns {{title: string, unit: string, curves: () => Curve[]}[]}
 */
function sideCharts(player) {
  const { run } = player,
    { hasEgo, hasTruth, series } = run.data;
  /** @type {(name: string, colour: string, values: number[]) => Curve} */
  const ofSeries = (name, colour, values) => ({ name, colour, times: series.time, values });
  /** @type {(name: string, value: (frame: Frame) => number | undefined) => Curve} */
  const ofFrames = (name, value) => ({
    name,
    colour: COLOURS.sky,
    times: run.frames.map(frame => frame.time),
    values: run.frames.map(value),
  });
  /** @type {(name: string, colour: string, value: (sample: Sample) => number | undefined) => Curve} */
  const ofSubject = (name, colour, value) => {
    const history = subjectOf(player),
      own = samples(run, history);
    const subject = history.length ? `${hasTruth ? '' : 'track '}${history[0].id}` : 'nothing';
    return { name: `${name} of ${subject}`, colour, times: own.map(sample => sample.time), values: own.map(value) };
  };
  /** @type {(a?: Point, b?: Point) => number | undefined} */
  const apart = (a, b) => a && b && Math.hypot(a.x - b.x, a.y - b.y);
  const charts = [
    {
      title: `Distance from the ${hasEgo ? 'ego' : 'rig'}`,
      unit: 'm',
      curves: () => [
        ...(hasTruth ? [ofSubject('Truth', MAP.truthEdge, ({ truth, ego }) => apart(truth, ego))] : []),
        ofSubject('Estimate', COLOURS.sky, ({ track, ego }) => apart(track, ego)),
      ],
    },
    hasTruth && { title: 'Position error', unit: 'm', curves: () => [ofSubject('Error', COLOURS.sky, s => apart(s.track, s.truth))] },
    hasEgo && { title: 'Time to collision', unit: 's', curves: () => [ofFrames('Next collision', f => nextCollision(run, f)?.seconds)] },
    hasEgo && { title: "The ego's speed", unit: 'km/h', curves: () => [ofFrames('Ego', frame => 3.6 * frame.ego.speed)] },
    hasTruth && {
      title: 'GOSPA in its parts',
      unit: 'm',
      curves: () => [
        ofSeries('Localisation', COLOURS.sky, series.localisation),
        ofSeries('Misses', MAP.miss, series.missed),
        ofSeries('False tracks', MAP.falseTrack, series.falseTracks),
      ],
    },
    {
      title: 'Number of tracks',
      unit: '',
      curves: () => [
        ...(hasTruth ? [ofSeries('True objects', MAP.truthEdge, series.objects)] : []),
        ofSeries('Tracks', COLOURS.sky, series.tracks),
      ],
    },
  ];
  return charts.filter(chart => !!chart);
}

/**
 * The history of the selected object, of the selected track's object, or else of the one most worth a look.
 * @param {Player} player
 * @returns {State[]}
 */
function subjectOf({ run, selected }) {
  const history = run.historyOf(selected);
  /** @param {Iterable<State[]>} histories */
  const longest = histories => [...histories].reduce((best, other) => (other.length > best.length ? other : best), []);
  if (!run.data.hasTruth) return history.length ? history : longest(run.tracks.values());
  const matched = run.tracks.get(selected.track ?? NaN)?.find(state => state.object != null)?.object;
  return run.objects.get(selected.object ?? matched ?? run.data.encounters[0]?.id ?? '') ?? longest(run.objects.values());
}

/** @param {Player} player */
function startSideChart(player) {
  const { run } = player,
    canvas = /** @type {HTMLCanvasElement} */ (byId('side-chart')),
    charts = sideCharts(player);
  let chosen = charts[0];
  /** @type {Curve[] | undefined} */
  let curves;
  const titles = charts.map(({ title, unit }) => (unit ? `${title} (${unit})` : title));
  byId('chart-pane').prepend(chooser('Show', titles, index => ((chosen = charts[index]), (curves = undefined), player.redraw())));
  player.on.select.push(() => (curves = undefined));

  const plotWidth = () => canvas.clientWidth - CHART_MARGIN.left - CHART_MARGIN.right;
  /** @param {PointerEvent} pointer */
  const scrub = pointer => player.seek(run.start + ((pointer.offsetX - CHART_MARGIN.left) / plotWidth()) * (run.end - run.start));
  canvas.onpointerdown = pointer => (canvas.setPointerCapture(pointer.pointerId), scrub(pointer));
  canvas.onpointermove = pointer => canvas.hasPointerCapture(pointer.pointerId) && scrub(pointer);

  player.on.draw.push(() => {
    if (byId('chart-pane').hidden) return;
    curves ??= chosen.curves();
    const now = curves.map(({ name, colour, times, values }) => {
      const index = times.findLastIndex(time => time <= player.time + 1e-6);
      const first = times.indexOf(times[index]),
        value = index < times.length - 1 || player.time - times[index] < run.data.period ? values[first] : undefined;
      return element('span', { style: `--key: ${colour}` }, `${name} `, element('b', {}, value == null ? '–' : rounded(value)));
    });
    fill(byId('chart-values'), ...now);
    drawSideChart(freshPen(canvas), canvas, player, curves);
  });
}

/**
 * @param {Pen} pen
 * @param {HTMLCanvasElement} canvas
 * @param {Player} player
 * @param {Curve[]} curves
 */
function drawSideChart(pen, { clientWidth, clientHeight }, { run, time }, curves) {
  const { left, top } = CHART_MARGIN,
    right = clientWidth - CHART_MARGIN.right,
    bottom = clientHeight - CHART_MARGIN.bottom;
  let least = 0,
    most = 1e-3;
  for (const value of curves.flatMap(curve => curve.values)) [least, most] = [Math.min(least, value ?? 0), Math.max(most, value ?? 0)];
  const step = roundStep(((most - least) * 30) / Math.max(bottom - top, 60)),
    [low, high] = [Math.floor(least / step), Math.ceil(most / step)];
  const duration = run.end - run.start || 1;
  /** @param {number} seconds */
  const xOf = seconds => left + ((seconds - run.start) / duration) * (right - left);
  /** @param {number} value */
  const yOf = value => bottom - ((value / step - low) / (high - low)) * (bottom - top);

  for (let tick = low; tick <= high; tick++) {
    paint(pen, { fill: MAP.grid }, () => pen.rect(left, yOf(tick * step) - 0.5, right - left, 1));
    label(pen, `${Number((tick * step).toPrecision(9))}`, { x: left - 6, y: yOf(tick * step) }, MAP.text, 'right');
  }
  const timeStep = roundStep((duration * 55) / Math.max(right - left, 55));
  for (let tick = Math.ceil(run.start / timeStep); tick * timeStep <= run.end + 1e-6; tick++)
    label(pen, `${Number((tick * timeStep).toPrecision(9))} s`, { x: xOf(tick * timeStep), y: bottom + 12 }, MAP.text);
  for (const { colour, times, values } of curves) {
    paint(pen, { stroke: colour, width: 1.75 }, () =>
      values.forEach((value, i) => value != null && pen[values[i - 1] == null ? 'moveTo' : 'lineTo'](xOf(times[i]), yOf(value))),
    );
  }
  paint(pen, { fill: MAP.track }, () => pen.rect(xOf(time) - 0.75, top - 6, 1.5, bottom - top + 6));
  label(pen, `${fixed(time, 2)} s`, { x: Math.min(xOf(time), right - 8), y: top - 14 }, MAP.track);
}
