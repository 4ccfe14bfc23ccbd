// @ts-check
// The replay's buttons, slider and keys.

/**
 * @param {Player} player
 * @param {View} view
 */
function startControls(player, view) {
  const { run } = player,
    scrubber = /** @type {HTMLInputElement} */ (byId('scrubber'));
  Object.assign(scrubber, { min: run.start, max: run.end, oninput: () => player.seek(scrubber.valueAsNumber) });
  const speeds = [0.1, 0.25, 0.5, 1, 2, 5, 10, 60, 600].filter(speed => speed <= Math.max(5, (run.end - run.start) / 5));
  const speedList = fill(
    /** @type {HTMLSelectElement} */ (byId('speed')),
    ...speeds.map(speed => new Option(`${speed}×`, '', speed === 1, speed === 1)),
  );
  speedList.onchange = () => (player.speed = speeds[speedList.selectedIndex]);
  byId('clock').style.minWidth = `${2 * fixed(run.end, 2).length + 3}ch`;
  byId('play').onclick = () => player.togglePlay();
  byId('back').onclick = () => player.step(-1);
  byId('forward').onclick = () => player.step(1);
  byId('follow').onclick = () => view.toggleFollowing();
  byId('follow').hidden = !run.data.hasEgo;
  byId('show-chart').onclick = () => togglePane('chart', view);
  byId('show-camera').onclick = () => togglePane('camera', view);
  byId('fit').onclick = () => view.fit();
  byId('zoom-in').onclick = () => view.zoom(1.5);
  byId('zoom-out').onclick = () => view.zoom(1 / 1.5);
  document.addEventListener('keydown', press => handleKey(press, player, view));

  player.on.draw.push(() => {
    scrubber.valueAsNumber = player.time;
    scrubber.ariaValueText = `${fixed(player.time, 2)} seconds`;
    fill(byId('clock'), `${fixed(player.time, 2)} / ${fixed(run.end, 1)} s`);
    byId('follow').ariaPressed = `${view.following}`;
    byId('play').ariaLabel = player.playing ? 'Pause' : 'Play';
    byId('play')
      .querySelector('path')
      ?.setAttribute('d', player.playing ? 'M2.5 2H5v8H2.5zM7 2h2.5v8H7z' : 'M3 1.5v9L10.5 6z');
    const alerts = activeFaults(player).map(fault => `⚠ ${faultTitle(fault)} since ${fixed(fault.time, 1)} s`);
    const { event } = player;
    if (event && event.end < player.time - 1e-5) {
      const span = `--from ${Math.floor(event.time - 5)} --to ${Math.ceil(event.end + 5)}`;
      alerts.push(`This event's frames were left out; the map is just after it. To see them: fusim report DIR ${span}`);
    }
    // A screen reader announces each change, so the list is left alone while it holds.
    if (byId('alerts').textContent !== alerts.join('')) fill(byId('alerts'), ...alerts.map(text => element('span', {}, text)));
  });
}

/**
 * Shows or hides a pane beside the map, which is then fitted to the room that is left.
 * @param {'chart' | 'camera'} name
 * @param {View} view
 */
function togglePane(name, view) {
  const pane = byId(`${name}-pane`),
    button = byId(`show-${name}`);
  if (button.hidden) return;
  button.ariaPressed = `${pane.hidden}`;
  pane.hidden = !pane.hidden;
  byId('panes').hidden = byId('chart-pane').hidden && byId('camera-pane').hidden;
  const width = byId('map').clientWidth;
  view.scale *= width / view.width;
  view.width = width;
  view.player.redraw();
}

/**
 * @param {KeyboardEvent} press
 * @param {Player} player
 * @param {View} view
 */
function handleKey(press, player, view) {
  const target = /** @type {HTMLElement} */ (press.target),
    frames = press.shiftKey ? 10 : 1;
  const scrolledAway = byId('replay').getBoundingClientRect().bottom < innerHeight / 2;
  const ownsKey =
    target.matches('select') ||
    (press.key === ' ' && target.matches('button, summary, [type=checkbox]')) ||
    (/^(Arrow|Home|End)/.test(press.key) && target.matches('#least-confidence'));
  if (press.ctrlKey || press.metaKey || press.altKey || scrolledAway || ownsKey) return;
  /** @type {Record<string, () => void>} */
  const actions = {
    ' ': () => player.togglePlay(),
    arrowleft: () => player.step(-frames),
    arrowright: () => player.step(frames),
    home: () => player.seek(player.run.start),
    end: () => player.seek(player.run.end),
    n: () => player.jumpToNextEvent(1),
    p: () => player.jumpToNextEvent(-1),
    t: () => player.selectNextTrack(press.shiftKey ? -1 : 1),
    escape: () => player.select({}),
    f: () => view.toggleFollowing(),
    c: () => togglePane('chart', view),
    v: () => togglePane('camera', view),
    0: () => view.fit(),
    '+': () => view.zoom(1.5),
    '=': () => view.zoom(1.5),
    '-': () => view.zoom(1 / 1.5),
    w: () => view.pan(0, 60),
    a: () => view.pan(60, 0),
    s: () => view.pan(0, -60),
    d: () => view.pan(-60, 0),
  };
  const action = actions[press.key.toLowerCase()];
  if (!action) return;
  press.preventDefault();
  action();
}
