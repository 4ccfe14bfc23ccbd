// @ts-check
// A rig's coverage: maps of how many sensors see each place, the blind spots, and each sensor's share.

/** Blind, then one, two, and three or more sensors. */
const SHADES = ['#fbe3d6', '#eef1f5', '#d2dae4', '#aebaca'];
const SHADE_NAMES = ['Blind', '1 sensor', '2 sensors', '3 or more'];

document.addEventListener('DOMContentLoaded', () => {
  /** @type {CoverageData} */
  const coverage = pageData();
  showHeading(coverage);
  section(
    'Maps',
    'A sensor sees an object if its centre, on flat ground, is in view. Point at a place for the sensors that see it.',
    element(
      'div',
      { className: 'grid' },
      ...coverage.maps.map(map => chart(`Within ${rounded(map.reach)} m`, '', () => coverageFigure(coverage, map), { height: 620 })),
    ),
  );
  section(
    'Blind spots',
    'On circles about the middle of the rig. Bearings count from straight ahead, and are positive to the left.',
    table(
      ['#Distance (m)', '#Seen (%)', '#By two or more (%)', 'Blind bearings'],
      coverage.rings.map(ring => [rounded(ring.distance), fixed(100 * ring.seen, 0), fixed(100 * ring.overlap, 0), ring.blind]),
    ),
  );
  section(
    'Sensors',
    'What a sensor alone sees is what the rig loses if it fails.',
    table(
      ['Sensor', 'Type', '#Sees (m²)', '#Alone (m²)', 'Overlaps with'],
      coverage.sensors.map(({ id, type, area, alone, overlaps }) => [id, type, whole(area), whole(alone), overlaps.join(', ') || 'none']),
    ),
  );
});

/**
 * @param {CoverageData} coverage
 * @param {CoverageMap} map
 * @returns {Figure}
 */
function coverageFigure({ sensors, sets, egoBox }, { reach, middle, rows }) {
  const step = (2 * reach) / rows.length;
  const cells = rows.map(row => row.flatMap((set, i) => (i % 2 ? [] : Array(row[i + 1]).fill(set))));
  const names = sets.map(set => plain(set.map(sensor => sensors[sensor].id).join(', ')) || 'blind');
  const shades = {
    type: 'heatmap',
    x0: middle.x - reach + step / 2,
    y0: middle.y - reach + step / 2,
    dx: step,
    dy: step,
    z: cells.map(row => row.map(set => Math.min(sets[set].length, 3))),
    text: cells.map(row => row.map(set => names[set])),
    hovertemplate: '%{x:.1f} m ahead, %{y:.1f} m left<br>%{text}<extra></extra>',
    zmin: -0.5,
    zmax: 3.5,
    colorscale: SHADES.flatMap((colour, i) => [i, i + 1].map(end => [end / 4, colour])),
    colorbar: { tickvals: [0, 1, 2, 3], ticktext: SHADE_NAMES, thickness: 12, len: 0.3, outlinewidth: 0 },
  };
  const views = sensors.map(({ id, x, y }, index) => ({ ...line(id, x, y, { ...sensorStyle(index), width: 2 }), hoverinfo: 'skip' }));
  const mounts = {
    type: 'scatter',
    mode: 'markers',
    showlegend: false,
    x: sensors.map(sensor => sensor.mount.x),
    y: sensors.map(sensor => sensor.mount.y),
    text: sensors.map(sensor => plain(sensor.id)),
    hoverinfo: 'text',
    marker: { color: sensors.map((_, index) => sensorStyle(index).colour), size: 8, line: { color: 'white', width: 1 } },
  };
  /** @type {(centre: number) => object} */
  const axis = centre => ({ range: [centre - reach, centre + reach], constrain: 'domain', showgrid: false, zeroline: false });
  return {
    traces: [shades, ...(egoBox ? [egoOutline(egoBox)] : []), ...views, mounts],
    x: 'Ahead (m)',
    y: 'Left (m)',
    xaxis: axis(middle.x),
    yaxis: { ...axis(middle.y), scaleanchor: 'x' },
  };
}

/** @param {EgoBox} box */
function egoOutline({ length, width, x, y }) {
  const along = [-1, 1, 1, -1, -1].map(side => x + (side * length) / 2),
    across = [-1, -1, 1, 1, -1].map(side => y + (side * width) / 2);
  const outline = line('ego', along, across, { colour: COLOURS.ink, width: 1 });
  return { ...outline, fill: 'toself', fillcolor: COLOURS.ink, showlegend: false, hoverinfo: 'skip' };
}
