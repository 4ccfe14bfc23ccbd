// @ts-check
// What a camera sees: its own detections, over the truth and the tracks as they project into its image.

/**
 * @param {Player} player
 * @returns {Labels} For scripts that drive the page.
 */
function startCameraView(player) {
  const { run } = player,
    canvas = /** @type {HTMLCanvasElement} */ (byId('camera-view')),
    labels = new Labels();
  const cameras = run.data.sensors.flatMap((sensor, index) => (sensor.lens ? [{ sensor, index, lens: sensor.lens }] : []));
  byId('show-camera').hidden = cameras.length === 0;
  if (cameras.length === 0) return labels;
  let chosen = cameras[0],
    zoom = 1;
  canvas.onclick = () => ((zoom = zoom < 4 ? 2 * zoom : 1), player.redraw());
  const ids = cameras.map(camera => camera.sensor.id);
  const choice = chooser('View from', ids, index => ((chosen = cameras[index]), player.redraw()));

  player.on.draw.push(() => {
    if (byId('camera-pane').hidden) return;
    if (!choice.isConnected) byId('camera-pane').prepend(choice);
    const { sensor, index, lens } = chosen;
    canvas.style.aspectRatio = `${lens.width} / ${lens.height}`;
    const size = { width: canvas.clientWidth, height: canvas.clientHeight },
      pen = freshPen(canvas);

    // The scene is that of the scan's own moment, or boxes would lag behind near objects.
    const [scan] = run.scansAt(index, player.time),
      scene = run.sceneAt(scan?.time ?? player.time);
    const projection = new Projection(sensor, lens, scene.ego, Math.min(size.width / lens.width, size.height / lens.height), zoom);
    drawCameraGround(pen, projection, run);
    drawCameraObjects(pen, projection, player, scene, labels);
    drawImageDetections(pen, projection, scan?.pixels ?? [], sensorStyle(index).colour);
    labels.draw(pen, size);
    const caption = scan ? `${counted((scan.pixels?.length ?? 0) / 6, 'detection')} at ${fixed(scan.time, 2)} s` : 'No scan';
    fill(byId('camera-caption'), zoom > 1 && `${zoom}× · `, caption);
  });
  return labels;
}

/**
 * @param {Pen} pen
 * @param {Projection} projection
 * @param {Run} run
 */
function drawCameraGround(pen, projection, run) {
  const { lens, scale, centre } = projection;
  paint(pen, { fill: MAP.ground }, () => pen.rect(0, 0, lens.width * scale, lens.height * scale));
  paint(pen, { fill: MAP.sky }, () =>
    lens.distortion || lens.roll ? traceSky(pen, projection) : pen.rect(0, 0, lens.width * scale, centre.v * scale),
  );
  paint(pen, { stroke: MAP.road }, () => {
    for (const { x, y } of run.data.scenery) {
      const rays = x.map((_, i) => projection.ray({ x: x[i], y: y[i] }));
      for (let i = 1; i < rays.length; i++) projection.line(pen, rays[i - 1], rays[i]);
    }
  });
}

/**
 * Where the horizon is not a level line, the sky is put together from patches of directions.
 * @param {Pen} pen
 * @param {Projection} projection
 */
function traceSky(pen, projection) {
  const steps = 18,
    step = Math.PI / 2 / steps;
  for (let across = -2 * steps; across < 2 * steps; across++) {
    for (let up = 0; up < steps; up++) {
      const rays = [0, 1, 2, 3].map(i => projection.direction((across + (i >> 1)) * step, (up + ((i ^ (i >> 1)) & 1)) * step));
      const patch = rays.every(ray => ray.depth > 0.01) ? rays.map(ray => projection.pixel(ray)) : [];
      if (patch.every(({ x }) => Number.isFinite(x))) polyline(pen, patch, true);
    }
  }
}

/**
 * True objects are solid and drawn from far to near; tracks are marks on the ground.
 * @param {Pen} pen
 * @param {Projection} projection
 * @param {Player} player
 * @param {Frame} scene
 * @param {Labels} labels
 */
function drawCameraObjects(pen, projection, player, scene, labels) {
  const { run, hidden } = player;
  /** @type {<T extends State>(states: T[]) => {state: T, foot: Ray}[]} */
  const farToNear = states =>
    states
      .map(state => ({ state, foot: projection.ray(state) }))
      .filter(({ state, foot }) => foot.depth > NEAR_PLANE - (state.length ?? 0) / 2)
      .sort((a, b) => b.foot.depth - a.foot.depth)
      .slice(-CROWD);
  /** @param {Ray} ray */
  const isTakenIn = ray => Number.isFinite(projection.pixel(ray).x);
  for (const { state, foot } of farToNear(hidden.has('truth') ? [] : scene.truth)) {
    const corners = projection.corners(state),
      missed = isMissed(state) && !hidden.has('misses');
    projection.fillFaces(pen, corners, faded(MAP.obstacle, 0.75));
    paint(pen, { stroke: missed ? MAP.miss : MAP.truthEdge, dash: state.occluded ? [2, 3] : [] }, () => projection.edges(pen, corners));
    if (hidden.has('names') || foot.depth <= NEAR_PLANE || !isTakenIn(foot)) continue;
    const at = projection.pixel(projection.ray(state, state.height ?? USUAL_HEIGHT)),
      colour = missed ? MAP.miss : MAP.name;
    labels.add({ key: `object ${state.id}`, text: state.id, at, colour, clearance: 0, above: true, urgency: -foot.depth });
  }
  const tracks = farToNear(hidden.has('tracks') ? [] : player.confident(scene.tracks));
  for (const { state, foot } of tracks.filter(({ foot }) => foot.depth > NEAR_PLANE && isTakenIn(foot))) {
    const at = projection.pixel(foot),
      colour = isFalseTrack(run, state) && !hidden.has('false') ? MAP.falseTrack : MAP.track;
    const opacity = opacityOf(state);
    paint(pen, { stroke: faded(colour, opacity), width: 1.25 }, () => marker(pen, 'square', at, 4));
    labels.add({ key: `track ${state.id}`, text: `${state.id}`, at, colour, opacity, clearance: 0, above: false, urgency: -foot.depth });
  }
}

/**
 * @param {Pen} pen
 * @param {Projection} projection
 * @param {(number | null)[]} pixels As in ScanView.
 * @param {string} colour
 */
function drawImageDetections(pen, projection, pixels, colour) {
  paint(pen, { stroke: colour, width: 1.75 }, () => {
    for (let i = 0; i < pixels.length; i += 6) {
      const [foot, from, to] = [i, i + 2, i + 4].map(at => projection.onCanvas(pixels[at] ?? NaN, pixels[at + 1] ?? NaN));
      if (to.x > from.x) pen.rect(from.x, from.y, to.x - from.x, to.y - from.y);
      if (Number.isFinite(foot.x + foot.y)) circle(pen, foot, 2.5);
    }
  });
}
