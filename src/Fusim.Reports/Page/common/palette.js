// @ts-check
// Okabe and Ito's colours, which stay apart under each kind of colour blindness. A colour always comes with a shape or a dash.

const COLOURS = {
  blue: '#0072b2',
  orange: '#e69f00',
  green: '#009e73',
  purple: '#cc79a7',
  sky: '#56b4e9',
  vermilion: '#d55e00',
  yellow: '#f0e442',
  ink: '#1b2430',
  grey: '#7b8594',
};

/** On the replay's dark map. */
const MAP = {
  ground: '#0f151d',
  sky: '#1a2736',
  grid: '#1a2430',
  text: '#a0adbf',
  road: '#5a687b',
  obstacle: '#3a4452',
  truth: '#4d5b6e',
  truthEdge: '#8494a9',
  name: '#b4c2d4',
  track: '#ffffff',
  ego: COLOURS.blue,
  miss: COLOURS.yellow,
  falseTrack: '#ff7a2f',
  selected: '#7fe7ff',
};

/** Four of Okabe and Ito's colours suit both a dark and a light background. Violet, lime, crimson and tan follow them. */
const SENSOR_COLOURS = [COLOURS.sky, COLOURS.orange, COLOURS.purple, COLOURS.green, '#8a6ff0', '#94c11f', '#e0365a', '#b8a088'];

const SYMBOLS = ['circle', 'triangle-up', 'square', 'diamond', 'triangle-down'];
const DASHES = ['solid', 'dash', 'dot', 'dashdot', 'longdash'];

/**
 * The look of a chart's nth series.
 * @param {number} index
 */
function seriesStyle(index) {
  return styleFrom([COLOURS.blue, COLOURS.orange, COLOURS.green, COLOURS.purple, COLOURS.sky, COLOURS.vermilion, COLOURS.ink], index);
}

/**
 * The look of the nth sensor, on the dark map and in the light charts alike. Yellow and vermilion are kept for mistakes.
 * @param {number} index
 */
function sensorStyle(index) {
  return styleFrom(SENSOR_COLOURS, index);
}

/**
 * @param {string[]} colours
 * @param {number} index
 */
function styleFrom(colours, index) {
  return { colour: colours[index % colours.length], symbol: SYMBOLS[index % SYMBOLS.length], dash: DASHES[index % DASHES.length] };
}

/**
 * @param {string} colour As #rrggbb.
 * @param {number} opacity
 */
function faded(colour, opacity) {
  const [red, green, blue] = [1, 3, 5].map(start => parseInt(colour.slice(start, start + 2), 16));
  return `rgba(${red},${green},${blue},${opacity})`;
}
