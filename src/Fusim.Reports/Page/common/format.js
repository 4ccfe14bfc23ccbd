// @ts-check
// Numbers as text, the same in every locale.

/**
 * Three significant digits, but every digit before the point; a dash for no value.
 * @param {number | null | undefined} value
 */
function rounded(value) {
  if (value == null || !Number.isFinite(value)) return '–';
  if (Number.isInteger(value) || Math.abs(value) >= 999.5) return whole(value);
  return (Math.abs(value) < 1e-4 ? value.toExponential(1) : value.toPrecision(3)).replace('-', '−');
}

/** @param {number} value */
function whole(value) {
  return (Math.round(value) || 0).toLocaleString('en-US').replace('-', '−');
}

/**
 * @param {number} value
 * @param {number} decimals
 */
function fixed(value, decimals) {
  return (Number(value.toFixed(decimals)) || 0).toFixed(decimals).replace('-', '−');
}

/**
 * @param {number} count
 * @param {string} one
 */
function counted(count, one, many = `${one}s`) {
  return `${whole(count)} ${count === 1 ? one : many}`;
}

/**
 * The least of 1, 2, 5, 10, 20... that is at least the value.
 * @param {number} value
 */
function roundStep(value) {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * ([1, 2, 5].find(factor => factor * decade >= value) ?? 10);
}

/**
 * A metric with a meaning gets a tile on a run's page.
 * @type {Record<string, [name: string, unit: string, meaning: string]>}
 */
const METRICS = {
  gospa: ['GOSPA', 'm', 'Position errors, plus half the cutoff for each miss and false track, per frame. Lower is better.'],
  gospaLocalisation: ['GOSPA, localisation', 'm', ''],
  gospaMissed: ['GOSPA, misses', 'm', ''],
  gospaFalse: ['GOSPA, false tracks', 'm', ''],
  ospa: ['OSPA', 'm', 'Like GOSPA, but per object. Lower is better.'],
  hota: ['HOTA', '', 'Detection and association together. 1 is perfect.'],
  detA: ['DetA', '', 'The detection half of HOTA. 1 is perfect.'],
  assA: ['AssA', '', 'The association half of HOTA. 1 is perfect.'],
  mota: ['MOTA', '', 'One less the share of misses, false tracks and switches. 1 is perfect.'],
  motp: ['MOTP', 'm', 'The mean distance of matched pairs.'],
  idf1: ['IDF1', '', 'The share of time with the right identity. 1 is perfect.'],
  idSwitches: ['Identity switches', '', 'Times that an object passed to another track.'],
  fragmentations: ['Fragmentations', '', 'Times that an object was lost and found again.'],
  availability: ['Availability', '', 'The share of objects in all frames that had a track.'],
  timeToTrack: ['Time to track', 's', ''],
  closestApproach: ['Closest approach', 'm', ''],
  rangeAtTrack: ['Gap at first track', 'm', ''],
  ttcAtTrack: ['TTC at first track', 's', ''],
  decelerationAtTrack: ['Braking needed at first track', 'm/s²', ''],
  longestLoss: ['Longest loss', 's', ''],
  missed: ['Misses, summed over frames', '', ''],
  falseTracks: ['False tracks, summed over frames', '', ''],
  'faults.timeToDetect': ['Time to detect a fault', 's', ''],
  'rmse.position': ['Position RMSE', 'm', 'Over matched pairs.'],
  'rmse.longitudinal': ['Longitudinal RMSE', 'm', "Along the ego's heading."],
  'rmse.lateral': ['Lateral RMSE', 'm', "Across the ego's heading."],
  'rmse.velocity': ['Velocity RMSE', 'm/s', 'Of the velocity vector.'],
  'rmse.speed': ['Speed RMSE', 'm/s', 'Of its length.'],
  'rmse.x': ['RMSE in x', 'm', ''],
  'rmse.y': ['RMSE in y', 'm', ''],
  'rmse.vx': ['RMSE in vx', 'm/s', ''],
  'rmse.vy': ['RMSE in vy', 'm/s', ''],
  'rmse.length': ['Length RMSE', 'm', 'Where the track has a size.'],
  'rmse.width': ['Width RMSE', 'm', 'Where the track has a size.'],
  'rmse.heading': ['Heading RMSE', 'rad', 'A box that faces backwards counts as right.'],
  'rmse.nearest': ['Nearest point RMSE', 'm', 'Of the point nearest to the ego, which is what a brake needs.'],
  falseInPath: ['False in path', '', 'False tracks, each counted once, that lay where the ego was to drive within 2 s.'],
  nees: ['NEES', '', 'Squared position error over its stated variance. 2 is consistent; more is overconfident.'],
};

/**
 * A metric's name with its unit.
 * @param {string} key
 */
function metricTitle(key) {
  const pattern = /^(?:(targets|classes|ranges)\.(.+?)|(visible|conflict))\.(rmse\.\w+|\w+)$/;
  const [, family, part, scope, own] = pattern.exec(key) ?? [key, 'scene', '', '', key];
  const [kind, unit] = Object.hasOwn(METRICS, own) ? METRICS[own] : [own, ''];
  /** @type {Record<string, string>} */
  const qualifiers = {
    targets: ` of ${part}`,
    classes: ` of class ${part}`,
    ranges: ` at ${part} m`,
    visible: ', visible only',
    conflict: ' of the nearest target',
  };
  const name = kind + (qualifiers[family ?? scope] ?? '');
  return unit ? `${name} (${unit})` : name;
}

/** @param {string} word */
function capitalised(word) {
  return word[0].toUpperCase() + word.slice(1);
}
