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
    'solid-line': { stroke: faded(MAP.road, 0.85) },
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
 * All that is in view is lit once, however many sensors see it, and each sensor has an outline in its colour.
 * @param {Pen} pen
 * @param {View} view
 * @param {Pose} ego
 * @param {{sensor: SensorView, index: number}[]} sensors
 * @param {Fault[]} faults Those that last now.
 */
function drawFieldsOfView(pen, view, ego, sensors, faults) {
  /** @param {SensorView} sensor */
  const sector = sensor => {
    const at = view.toScreen(toWorld(ego, sensor.x, sensor.y)),
      heading = ego.yaw + sensor.yaw;
    const beyondTheMap = Math.hypot(at.x, at.y) + Math.hypot(view.width, view.height);
    const radius = Math.min((sensor.range ?? Infinity) * view.scale, beyondTheMap);
    if (sensor.left - sensor.right > 6.28) return circle(pen, at, radius);
    pen.moveTo(at.x, at.y);
    pen.arc(at.x, at.y, radius, view.angle(heading + sensor.left), view.angle(heading + sensor.right));
    pen.closePath();
  };
  paint(pen, { fill: faded(MAP.track, 0.035) }, () => sensors.forEach(({ sensor }) => sector(sensor)));
  for (const { sensor, index } of sensors) {
    const { colour } = sensorStyle(index),
      faulty = faults.some(fault => fault.sensor === sensor.id);
    paint(pen, faulty ? { stroke: colour, width: 1.5, dash: [7, 5] } : { stroke: faded(colour, 0.5) }, () => sector(sensor));
  }
}

/**
 * The edge of what the truth holds.
 * @param {Pen} pen
 * @param {View} view
 * @param {Pose} ego
 * @param {number} metres
 */
function drawRegion(pen, view, ego, metres) {
  // Dashing a circle that is far larger than the map is slow, and shows nothing.
  if (metres * view.scale > 20000) return;
  paint(pen, { stroke: MAP.truthEdge, dash: [2, 5] }, () => circle(pen, view.toScreen(ego), metres * view.scale));
}

/**
 * @param {Pen} pen
 * @param {View} view
 * @param {Run} run
 * @param {Pose} ego
 * @param {Labels} labels
 */
function drawEgo(pen, view, run, ego, labels) {
  const style = { fill: MAP.ego, stroke: COLOURS.sky };
  if (run.data.hasEgo) {
    paint(pen, { stroke: faded(COLOURS.sky, 0.25) }, () =>
      polyline(
        pen,
        run.frames.map(frame => view.toScreen(frame.ego)),
      ),
    );
    const { length, width, x, y } = run.data.egoBox;
    const at = view.toScreen(toWorld(ego, x, y)),
      scale = Math.max(view.scale, 2.5);
    paint(pen, style, () => box(pen, { ...at, yaw: view.angle(ego.yaw) }, length * scale, width * scale));
    if (scale >= 7) {
      label(pen, 'ego', at, MAP.track);
      labels.avoid({ x: at.x - 12, y: at.y - 7, width: 24, height: 14 });
    } else labels.add({ key: 'ego', text: 'ego', at, colour: MAP.track, clearance: scale, above: false, urgency: 5 });
  } else {
    const at = view.toScreen(ego);
    paint(pen, style, () => marker(pen, 'diamond', at, 6));
    labels.add({ key: 'ego', text: 'rig', at, colour: MAP.track, clearance: 8, above: false, urgency: 5 });
  }
}
