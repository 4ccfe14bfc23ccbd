// @ts-check
// What lies under the objects on the map: grid, scenery, fields of view and the ego.

/**
 * The grid is fixed to the world, so it slides past a moving ego.
 * @param {Pen} pen
 * @param {View} view
 */
function drawGrid(pen, view) {
  const step = gridStep(view),
    middle = toWorld(view.anchor, view.centre.x, view.centre.y);
  const count = Math.ceil(Math.hypot(view.width, view.height) / 2 / view.scale / step) + 1,
    reach = count * step;
  const x = Math.round(middle.x / step) * step,
    y = Math.round(middle.y / step) * step;
  paint(pen, { stroke: MAP.grid }, () => {
    for (let i = -count; i <= count; i++) {
      polyline(pen, [view.toScreen({ x: x + i * step, y: y - reach }), view.toScreen({ x: x + i * step, y: y + reach })]);
      polyline(pen, [view.toScreen({ x: x - reach, y: y + i * step }), view.toScreen({ x: x + reach, y: y + i * step })]);
    }
  });
}

/** @param {View} view */
function gridStep(view) {
  return roundStep(50 / view.scale);
}

/**
 * The world's axes, and a bar as long as a square of the grid.
 * @param {Pen} pen
 * @param {View} view
 */
function drawScale(pen, view) {
  const step = gridStep(view),
    y = view.height - 20,
    right = 84 + step * view.scale;
  const origin = { x: 44, y: view.height - 42, yaw: view.angle(0) };
  paint(pen, { stroke: MAP.text }, () => {
    polyline(pen, [
      { x: 84, y: y - 5 },
      { x: 84, y },
      { x: right, y },
      { x: right, y: y - 5 },
    ]);
    arrow(pen, origin, toWorld(origin, 22, 0));
    arrow(pen, origin, toWorld(origin, 0, -22));
  });
  label(pen, `${Number(step.toPrecision(1))} m`, { x: (84 + right) / 2, y: y - 10 }, MAP.text);
  label(pen, 'x', toWorld(origin, 29, 0), MAP.text);
  label(pen, 'y', toWorld(origin, 0, -29), MAP.text);
}

/**
 * @param {Pen} pen
 * @param {View} view
 * @param {Scenery[]} scenery
 */
function drawScenery(pen, view, scenery) {
  const styles = {
    obstacle: { fill: MAP.obstacle, stroke: MAP.road },
    'guard-rail': { stroke: MAP.truthEdge, width: 2.5 },
    'road-edge': { stroke: MAP.road, width: 1.5 },
    'lane-line': { stroke: faded(MAP.road, 0.85), dash: [3 * view.scale, 6 * view.scale] },
  };
  /** @type {(a: Point, b: Point) => boolean} */
  const mayCross = (a, b) =>
    Math.max(a.x, b.x) > 0 && Math.max(a.y, b.y) > 0 && Math.min(a.x, b.x) < view.width && Math.min(a.y, b.y) < view.height;
  for (const { kind, x, y } of scenery) {
    const points = x.map((_, i) => view.toScreen({ x: x[i], y: y[i] }));
    if (kind === 'obstacle') {
      paint(pen, styles[kind], () => polyline(pen, points));
      continue;
    }
    // Dashing a long road whole is slow, so only the stretches in sight are drawn, each from its own place in the pattern.
    for (let start = 0, end = 1, along = 0; end <= points.length; end++) {
      if (end < points.length && mayCross(points[end - 1], points[end])) continue;
      pen.lineDashOffset = along % (9 * view.scale);
      if (end - start > 1) paint(pen, styles[kind], () => polyline(pen, points.slice(start, end)));
      for (; start < Math.min(end, points.length - 1); start++)
        along += Math.hypot(points[start + 1].x - points[start].x, points[start + 1].y - points[start].y);
    }
  }
  pen.lineDashOffset = 0;
}

/**
 * @param {Pen} pen
 * @param {View} view
 * @param {Pose} ego
 * @param {SensorView} sensor
 * @param {string} colour
 * @param {Fault[]} faults Those that the sensor has now.
 */
function drawFieldOfView(pen, view, ego, sensor, colour, faults) {
  const at = view.toScreen(toWorld(ego, sensor.x, sensor.y)),
    heading = ego.yaw + sensor.yaw;
  const beyondTheMap = Math.hypot(at.x, at.y) + Math.hypot(view.width, view.height);
  const radius = Math.min((sensor.range ?? Infinity) * view.scale, beyondTheMap);
  const allRound = sensor.left - sensor.right > 6.28;
  const style = faults.length
    ? { fill: faded(colour, 0.03), stroke: colour, width: 1.5, dash: [7, 5] }
    : { fill: faded(colour, allRound ? 0.04 : 0.075), stroke: faded(colour, 0.4) };
  paint(pen, style, () => {
    if (!allRound) pen.moveTo(at.x, at.y);
    pen.arc(at.x, at.y, radius, view.angle(heading + sensor.left), view.angle(heading + sensor.right));
    pen.closePath();
  });
}

/**
 * @param {Pen} pen
 * @param {View} view
 * @param {Run} run
 * @param {Pose} ego
 */
function drawEgo(pen, view, run, ego) {
  const style = { fill: MAP.ego, stroke: COLOURS.sky };
  if (run.data.hasEgo) {
    paint(pen, { stroke: faded(COLOURS.sky, 0.25) }, () =>
      polyline(
        pen,
        run.frames.map(frame => view.toScreen(frame.ego)),
      ),
    );
    // No file gives the ego's size: this is an ordinary car with its origin on the rear axle.
    const at = view.toScreen(toWorld(ego, 1.35, 0)),
      scale = Math.max(view.scale, 2.5);
    paint(pen, style, () => box(pen, { ...at, yaw: view.angle(ego.yaw) }, 4.7 * scale, 1.85 * scale));
    label(pen, 'ego', scale >= 7 ? at : { x: at.x, y: at.y + scale * 2 + 7 }, MAP.track);
  } else {
    const at = view.toScreen(ego);
    paint(pen, style, () => marker(pen, 'diamond', at, 6));
    label(pen, 'rig', { x: at.x, y: at.y + 16 }, MAP.track);
  }
}
