// @ts-check
// The map's legend, whose entries switch its layers.

/** @param {Player} player */
function startLayers(player) {
  const middle = { x: 9, y: 8, yaw: 0 },
    left = { x: 2, y: 8 },
    right = { x: 17, y: 8 };
  /** @type {(key: string, name: string, hint: string, style: Parameters<typeof paint>[1], shape: (pen: Pen) => void) => HTMLElement} */
  const layer = (key, name, hint, style, shape) => {
    const swatch = element('canvas'),
      pen = freshPen(swatch, 18, 16);
    paint(pen, style, () => shape(pen));
    const toggle = () => {
      if (!player.hidden.delete(key)) player.hidden.add(key);
      player.redraw();
    };
    return element(
      'label',
      { title: hint },
      element('input', { type: 'checkbox', checked: true, onchange: toggle }),
      swatch,
      element('span', {}, name),
    );
  };
  /** @param {Pen} pen */
  const track = pen => {
    marker(pen, 'square', { x: 5, y: 8 }, 4);
    arrow(pen, { x: 5, y: 8 }, right);
  };
  /** @param {Pen} pen */
  const car = pen => box(pen, middle, 16, 8);
  const { sensors, hasTruth, tracker, rival } = player.run.data;
  fill(
    byId('layers'),
    layer(
      'tracks',
      rival ? tracker : 'Tracks',
      `The arrow reaches to where the track will be in ${ARROW_SECONDS} s`,
      { stroke: MAP.track, width: 1.25 },
      track,
    ),
    [...player.run.tracks.values()].some(history => history.some(state => state.length)) &&
      layer('boxes', 'Boxes', "Each track's estimated length, width and heading", { stroke: MAP.track, width: 1.25 }, car),
    rival && layer('rival', rival.tracker, 'The other tracker', { stroke: RIVAL_COLOUR }, pen => marker(pen, 'diamond', middle, 5)),
    layer('ellipses', '2σ ellipses', 'Zoom in to see small ones', { stroke: MAP.track }, pen => pen.ellipse(9, 8, 7, 4, -0.4, 0, 7)),
    hasTruth &&
      layer('truth', 'Truth', 'Dotted while hidden; a disc if its size is unknown', { fill: MAP.truth, stroke: MAP.truthEdge }, car),
    hasTruth && layer('names', 'Names', "The true objects' ids", { fill: MAP.name }, pen => label(pen, 'Ab', middle, MAP.name)),
    hasTruth && layer('misses', 'Missed', 'An object with no track within the cutoff', { stroke: MAP.miss, width: 1.5 }, car),
    hasTruth && layer('false', 'False tracks', 'A track with no object within the cutoff', { stroke: MAP.falseTrack, width: 1.25 }, track),
    layer('trails', 'Trails', `The last ${TRAIL_SECONDS} s`, { stroke: MAP.truthEdge, width: 1.5 }, pen => polyline(pen, [left, right])),
    layer('fields', 'Fields of view', 'Dashed while the sensor has a fault', { stroke: MAP.truthEdge }, pen => {
      pen.arc(2, 8, 14, -0.45, 0.45);
      pen.lineTo(2, 8);
      pen.closePath();
    }),
    ...sensors.map(({ id, type, rateHz }, index) => {
      const { colour, symbol } = sensorStyle(index);
      return layer(`sensor-${index}`, id, `${id}: ${type} at ${rateHz} Hz`, { fill: colour }, pen => marker(pen, symbol, middle, 4));
    }),
  );
}
