// @ts-check
// Weak tracks: how faint they are drawn, and the control that hides them.

/** The confidence below which a track is weak. */
const WEAK = 0.3;

/** Shades in which tracks are drawn. Each is a path of its own, so a few keep a crowd quick. */
const TRACK_SHADES = 5;

/**
 * @param {TrackState} track
 * @returns {number} From 0.2 to 1.
 */
function opacityOf({ confidence }) {
  return Math.min(Math.floor(Math.max(confidence, 0) * TRACK_SHADES) + 1, TRACK_SHADES) / TRACK_SHADES;
}

/**
 * Draws the tracks of each shade in turn, the faintest first.
 * @template {{state: TrackState}} T
 * @param {Pen} pen
 * @param {T[]} tracks
 * @param {(some: T[]) => void} draw
 */
function inShades(pen, tracks, draw) {
  for (let shade = 1; shade <= TRACK_SHADES; shade++) {
    pen.globalAlpha = shade / TRACK_SHADES;
    const some = tracks.filter(({ state }) => opacityOf(state) === shade / TRACK_SHADES);
    if (some.length) draw(some);
  }
}

/**
 * The slider starts by hiding the weak tracks if they make up from 25% to 95% of all tracks.
 * @param {Player} player
 */
function startConfidence(player) {
  const { run } = player,
    runs = run.rival ? [run, run.rival] : [run];
  const states = runs.flatMap(({ frames }) => frames.flatMap(frame => frame.tracks));
  byId('confidence').hidden = states.every(state => state.confidence >= 1);
  if (byId('confidence').hidden) return;
  const weak = states.filter(state => state.confidence < WEAK).length / states.length;
  player.leastConfidence = weak > 0.25 && weak < 0.95 ? WEAK : 0;

  const slider = /** @type {HTMLInputElement} */ (byId('least-confidence'));
  slider.valueAsNumber = player.leastConfidence;
  slider.oninput = () => ((player.leastConfidence = slider.valueAsNumber), player.redraw());
  player.on.draw.push(() => {
    const tracks = runs.flatMap(({ frames }) => frames[Math.max(0, lastAt(frames, player.time))].tracks);
    const hidden = tracks.length - player.confident(tracks).length;
    fill(byId('confidence-note'), `${fixed(player.leastConfidence, 2)} hides ${whole(hidden)} of ${counted(tracks.length, 'track')} now`);
  });
}
