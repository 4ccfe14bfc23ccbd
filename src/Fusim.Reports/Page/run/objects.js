// @ts-check
// What moves on the map: true objects, detections and tracks.

const TRAIL_SECONDS = 1.5;
const ARROW_SECONDS = 0.5;

/** Past this many tracks on the screen, labels and trails would hide more than they show. */
const CROWD = 150;

/**
 * Those states that are on the screen, each with its place there.
 * @template {State} T
 * @param {View} view
 * @param {T[]} states
 */
function onScreen(view, states) {
  return states
    .map(state => ({ state, at: { ...view.toScreen(state), yaw: view.angle(state.yaw) } }))
    .filter(({ at }) => view.shows(at, 15 * view.scale));
}

/** @param {TruthState} object */
function isMissed(object) {
  return object.track == null && !object.unscored;
}

/**
 * @param {Run} run
 * @param {TrackState} track
 */
function isFalseTrack(run, track) {
  return run.data.hasTruth && track.object == null && !track.unscored;
}

/**
 * @param {Pen} pen
 * @param {View} view
 * @param {Player} player
 * @param {TruthState[]} truth
 * @param {Labels} labels
 */
function drawTruth(pen, view, { hidden, selected }, truth, labels) {
  const shown = onScreen(view, truth),
    markMisses = !hidden.has('misses');
  /** @type {(wanted: (object: TruthState) => boolean) => () => void} */
  const outlines = wanted => () => {
    for (const { state, at } of shown.filter(({ state }) => wanted(state))) {
      if (state.length && state.width) box(pen, at, Math.max(state.length * view.scale, 5), Math.max(state.width * view.scale, 5));
      else circle(pen, at, Math.max(view.scale, 2.5));
    }
  };
  paint(
    pen,
    { fill: MAP.truth, stroke: MAP.truthEdge },
    outlines(object => !object.occluded),
  );
  paint(
    pen,
    { fill: faded(MAP.truth, 0.3), stroke: MAP.truthEdge, dash: [2, 3] },
    outlines(object => !!object.occluded),
  );
  if (markMisses) {
    const missed = (/** @type {boolean} */ occluded) => outlines(object => isMissed(object) && !!object.occluded === occluded);
    paint(pen, { stroke: MAP.miss, width: 1.75 }, missed(false));
    paint(pen, { stroke: MAP.miss, width: 1.25, dash: [2, 3] }, missed(true));
  }
  for (const { state, at } of shown.length > CROWD ? [] : shown) {
    const missed = markMisses && isMissed(state),
      status = missed ? (state.occluded ? 'hidden' : 'missed') : state.unscored && 'ignored';
    const text = [!hidden.has('names') && state.id, status].filter(Boolean).join(': ');
    const urgency = state.id === selected.object ? 4 : missed ? (state.occluded ? 0 : 3) : 1;
    const colour = missed ? MAP.miss : MAP.name;
    if (text) labels.add({ key: `object ${state.id}`, text, at, colour, clearance: halfHeight(view, state, at), above: false, urgency });
  }
}

/**
 * Half the height of an object's box on the screen, which its label must clear.
 * @param {View} view
 * @param {State} state
 * @param {Pose} at
 */
function halfHeight(view, { length, width }, { yaw }) {
  return (view.scale * ((length ?? 1) * Math.abs(Math.sin(yaw)) + (width ?? 1) * Math.abs(Math.cos(yaw)))) / 2;
}

/**
 * @param {Pen} pen
 * @param {View} view
 * @param {ScanView[]} scans Newest first; older ones are fainter.
 * @param {{colour: string, symbol: string}} style
 */
function drawDetections(pen, view, scans, { colour, symbol }) {
  const radius = Math.min(Math.max(view.scale * 0.6, 1.25), 3.25);
  scans.forEach(({ points }, age) =>
    paint(pen, { fill: faded(colour, age ? 0.45 : 1) }, () => {
      for (let i = 0; i < points.length; i += 2) {
        const at = view.toScreen({ x: points[i], y: points[i + 1] });
        if (view.shows(at, radius)) marker(pen, symbol, at, radius);
      }
    }),
  );
}

/**
 * The 2-sigma ellipse: its axes are twice the roots of the covariance's eigenvalues.
 * @param {Pen} pen
 * @param {View} view
 * @param {TrackState} track
 * @param {Point} at
 */
function ellipse(pen, view, { varX, covXY, varY }, at) {
  const mean = (varX + varY) / 2,
    spread = Math.hypot((varX - varY) / 2, covXY);
  const major = 2 * Math.sqrt(mean + spread) * view.scale,
    minor = 2 * Math.sqrt(Math.max(mean - spread, 0)) * view.scale;
  const angle = view.angle(Math.atan2(2 * covXY, varX - varY) / 2);
  if (!(major >= 1.5)) return;
  pen.moveTo(at.x + major * Math.cos(angle), at.y + major * Math.sin(angle));
  pen.ellipse(at.x, at.y, major, minor, angle, 0, 2 * Math.PI);
}

/**
 * @param {Pen} pen
 * @param {View} view
 * @param {Player} player
 * @param {Frame} scene
 * @param {Labels} labels
 */
function drawTracks(pen, view, player, scene, labels) {
  const shown = onScreen(view, player.confident(scene.tracks));
  inShades(pen, shown, some => drawShade(pen, view, player, scene, labels, some, shown.length > CROWD));
}

/**
 * @param {Pen} pen
 * @param {View} view
 * @param {Player} player
 * @param {Frame} scene
 * @param {Labels} labels
 * @param {{state: TrackState, at: Pose}[]} shown The tracks of one shade.
 * @param {boolean} crowded
 */
function drawShade(pen, view, { run, hidden, selected }, scene, labels, shown, crowded) {
  /** @param {TrackState} track */
  const isFalse = track => !hidden.has('false') && isFalseTrack(run, track);
  if (!crowded && !hidden.has('trails')) {
    paint(pen, { stroke: faded(MAP.track, 0.2), width: 1.5 }, () => {
      for (const { state, at } of shown) {
        const history = run.tracks.get(state.id) ?? [];
        const recent = history.slice(lastAt(history, scene.time - TRAIL_SECONDS) + 1, lastAt(history, scene.time) + 1);
        polyline(pen, [...recent.map(past => view.toScreen(past)), at]);
      }
    });
  }
  for (const wrong of [false, true]) {
    const tracks = shown.filter(({ state }) => isFalse(state) === wrong),
      colour = wrong ? MAP.falseTrack : MAP.track;
    if (!hidden.has('ellipses'))
      paint(pen, { fill: faded(colour, 0.14), stroke: faded(colour, 0.8) }, () =>
        tracks.forEach(({ state, at }) => ellipse(pen, view, state, at)),
      );
    if (!hidden.has('boxes'))
      paint(pen, { stroke: faded(colour, 0.9), width: 1.25 }, () => {
        for (const { state, at } of tracks)
          if (state.length && state.width) box(pen, at, state.length * view.scale, state.width * view.scale);
      });
    paint(pen, { stroke: faded(colour, 0.85), width: 1.25 }, () => {
      for (const { state, at } of tracks)
        arrow(pen, at, view.toScreen({ x: state.x + state.vx * ARROW_SECONDS, y: state.y + state.vy * ARROW_SECONDS }));
    });
    // Hollow, so that the detections under a track still show.
    if (crowded && !wrong) paint(pen, { fill: colour }, () => tracks.forEach(({ at }) => marker(pen, 'square', at, 1.25)));
    else paint(pen, { stroke: colour, width: 1.25 }, () => tracks.forEach(({ at }) => marker(pen, 'square', at, 5)));
    for (const { state, at } of crowded ? [] : tracks) {
      const text = wrong ? `${state.id} false` : `${state.id}`,
        opacity = state.id === selected.track ? 1 : opacityOf(state),
        urgency = state.id === selected.track ? 4 : (wrong ? 3 : 2) * opacity;
      const object = scene.truth.find(({ id }) => id === state.object),
        clearance = object ? halfHeight(view, object, { ...at, yaw: view.angle(object.yaw) }) : halfHeight(view, state, at);
      labels.add({ key: `track ${state.id}`, text, at, colour, opacity, clearance, above: true, urgency });
    }
  }
}

/**
 * The whole path of what is selected, and brackets around it: a ring would pass for an ellipse.
 * @param {Pen} pen
 * @param {View} view
 * @param {Player} player
 * @param {Frame} scene
 */
function drawSelection(pen, view, { run, selected, event }, scene) {
  const history = run.historyOf(selected);
  const path = history.map(state => view.toScreen(state)),
    past = lastAt(history, scene.time) + 1;
  const now =
    selected.track != null ? scene.tracks.find(({ id }) => id === selected.track) : scene.truth.find(({ id }) => id === selected.object);
  const here = now ? [view.toScreen(now)] : [];
  paint(pen, { stroke: MAP.selected, width: 1.75 }, () => polyline(pen, [...path.slice(0, past), ...here]));
  paint(pen, { stroke: faded(MAP.selected, 0.45), dash: [3, 4] }, () => polyline(pen, [...here, ...path.slice(past)]));
  const place = now ?? event?.place;
  if (!place) return;
  const { x, y } = view.toScreen(place),
    reach = Math.min(Math.max(view.scale * 3.2, 14), 90),
    arm = Math.max(reach / 3, 6);
  paint(pen, { stroke: MAP.selected, width: 2 }, () => {
    for (const [right, down] of [
      [-1, -1],
      [-1, 1],
      [1, -1],
      [1, 1],
    ]) {
      const corner = { x: x + right * reach, y: y + down * reach };
      polyline(pen, [{ x: corner.x - right * arm, y: corner.y }, corner, { x: corner.x, y: corner.y - down * arm }]);
    }
  });
}
