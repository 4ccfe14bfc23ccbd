// @ts-check
// The bird's-eye map: draws the scene, and turns drags, clicks and the wheel into changes of view and selection.

/**
 * @param {Player} player
 * @param {View} view
 * @returns {Labels} For scripts that drive the page.
 */
function startMap(player, view) {
  const canvas = /** @type {HTMLCanvasElement} */ (byId('map')),
    labels = new Labels();
  player.on.draw.push(() => drawMap(freshPen(canvas), player, view, labels));
  player.on.jump.push(event => {
    const place = player.run.historyOf(event).find(state => state.time === player.time) ?? event.place;
    if (place) view.reveal(place);
  });
  new ResizeObserver(() => {
    const first = view.width === 0;
    Object.assign(view, { width: canvas.clientWidth, height: canvas.clientHeight });
    if (first) view.fit();
    player.redraw();
  }).observe(canvas);

  /** @type {{x: number, y: number, moved: boolean} | undefined} */
  let drag;
  canvas.onpointerdown = ({ offsetX: x, offsetY: y, pointerId }) => {
    drag = { x, y, moved: false };
    canvas.setPointerCapture(pointerId);
  };
  canvas.onpointermove = ({ offsetX: x, offsetY: y }) => {
    if (!drag) {
      const { track, object } = pick(player, view, { x, y });
      canvas.style.cursor = track != null || object != null ? 'pointer' : '';
    } else if (drag.moved || Math.hypot(x - drag.x, y - drag.y) > 4) {
      view.pan(x - drag.x, y - drag.y);
      drag = { x, y, moved: true };
    }
  };
  canvas.onpointerup = ({ offsetX: x, offsetY: y }) => {
    if (drag && !drag.moved) player.select(pick(player, view, { x, y }));
    drag = undefined;
  };
  canvas.onpointercancel = () => (drag = undefined);
  canvas.addEventListener(
    'wheel',
    wheel => {
      // The map fills the screen, so until it is clicked the wheel must still scroll the page. A pinch comes with ctrlKey.
      if (document.activeElement !== canvas && !wheel.ctrlKey) return;
      wheel.preventDefault();
      const notches = Math.min(Math.max(wheel.deltaY / (wheel.ctrlKey ? 20 : 100), -1), 1);
      view.zoom(1.25 ** -notches, { x: wheel.offsetX, y: wheel.offsetY });
    },
    { passive: false },
  );
  return labels;
}

/**
 * @param {Pen} pen
 * @param {Player} player
 * @param {View} view
 * @param {Labels} labels
 */
function drawMap(pen, player, view, labels) {
  const { run, hidden } = player,
    scene = run.sceneAt(player.time);
  const sensors = run.data.sensors.map((sensor, index) => ({ sensor, index })).filter(({ index }) => !hidden.has(`sensor-${index}`));
  view.moveWith(scene.ego);
  drawGrid(pen, view);
  drawScenery(pen, view, run.data.scenery);
  if (!hidden.has('fields')) drawFieldsOfView(pen, view, scene.ego, sensors, activeFaults(player));
  if (run.data.region) drawRegion(pen, view, scene.ego, run.data.region);
  drawEgo(pen, view, run, scene.ego, labels);
  if (!hidden.has('truth')) drawTruth(pen, view, player, scene.truth, labels);
  for (const { index } of sensors) drawDetections(pen, view, run.scansAt(index, scene.time), sensorStyle(index));
  drawSelection(pen, view, player, scene);
  if (!hidden.has('tracks')) drawTracks(pen, view, player, scene, labels);
  drawRival(pen, view, player, labels);
  drawScale(pen, view);
  for (const over of document.querySelectorAll('#overlay span, #view-buttons')) {
    const { x, y, width, height } = over.getBoundingClientRect(),
      corner = pen.canvas.getBoundingClientRect();
    labels.avoid({ x: x - corner.x, y: y - corner.y, width, height });
  }
  labels.draw(pen, view);
}

/** @param {Player} player */
function activeFaults({ run, time }) {
  return run.data.faults.filter(fault => fault.time <= time + 1e-6 && (fault.cleared == null || time < fault.cleared));
}

/**
 * The track at a pixel, or else the true object there.
 * @param {Player} player
 * @param {View} view
 * @param {Point} pixel
 * @returns {Choice}
 */
function pick(player, view, pixel) {
  const { run, time, hidden } = player;
  /** @type {<T extends State>(states: T[]) => T | undefined} */
  const nearest = states => {
    let best,
      least = Math.max(18, 2.5 * view.scale);
    for (const state of states) {
      const at = view.toScreen(state),
        distance = Math.hypot(at.x - pixel.x, at.y - pixel.y);
      if (distance < least) [best, least] = [state, distance];
    }
    return best;
  };
  const scene = run.sceneAt(time),
    track = nearest(hidden.has('tracks') ? [] : player.confident(scene.tracks));
  return track ? { track: track.id } : { object: nearest(hidden.has('truth') ? [] : scene.truth)?.id };
}
