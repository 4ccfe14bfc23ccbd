// @ts-check
// The ego's speed and its time to collision, over the map.

/** Seconds. A collision that is further off is not shown. */
const LONGEST_TTC = 10;

/**
 * The next collision: a contact that the truth has, or else one that would follow if all kept their velocities.
 * @param {Run} run
 * @param {Frame} scene
 * @returns {{seconds: number, name: string, predicted: boolean} | undefined}
 */
function nextCollision(run, scene) {
  const contact = run.contacts.find(({ time }) => time >= scene.time - 1e-6);
  if (contact && contact.time - scene.time <= LONGEST_TTC)
    return { seconds: Math.max(contact.time - scene.time, 0), name: contact.id, predicted: false };
  let nearest;
  for (const state of run.data.hasTruth ? scene.truth : scene.tracks) {
    const seconds = secondsToContact(run.data.egoBox, scene.ego, state);
    if (seconds <= (nearest?.seconds ?? LONGEST_TTC))
      nearest = { seconds, name: run.data.hasTruth ? `${state.id}` : `track ${state.id}`, predicted: true };
  }
  return nearest;
}

/**
 * Two boxes at constant velocity first touch when the last of their four axes stops separating them.
 * @param {EgoBox} egoBox
 * @param {EgoState} ego
 * @param {State} state
 */
function secondsToContact(egoBox, ego, state) {
  const centre = toWorld(ego, egoBox.x, egoBox.y),
    vx = (state.vx ?? 0) - ego.speed * Math.cos(ego.yaw),
    vy = (state.vy ?? 0) - ego.speed * Math.sin(ego.yaw);
  /** @type {(length: number, width: number, angle: number) => number} */
  const reach = (length, width, angle) => (length * Math.abs(Math.cos(angle)) + width * Math.abs(Math.sin(angle))) / 2;
  let enter = 0,
    exit = Infinity;
  for (const axis of [ego.yaw, ego.yaw + Math.PI / 2, state.yaw, state.yaw + Math.PI / 2]) {
    const room = reach(egoBox.length, egoBox.width, axis - ego.yaw) + reach(state.length ?? 0, state.width ?? 0, axis - state.yaw);
    const apart = (state.x - centre.x) * Math.cos(axis) + (state.y - centre.y) * Math.sin(axis),
      speed = vx * Math.cos(axis) + vy * Math.sin(axis) || 1e-12;
    const ends = [(-room - apart) / speed, (room - apart) / speed];
    [enter, exit] = [Math.max(enter, Math.min(...ends)), Math.min(exit, Math.max(...ends))];
    if (enter > exit) return Infinity;
  }
  return enter;
}

/** @param {Player} player */
function startDashboard(player) {
  const { run } = player;
  byId('dashboard').hidden = !run.data.hasEgo;
  if (!run.data.hasEgo) return;
  player.on.draw.push(() => {
    const scene = run.sceneAt(player.time),
      collision = nextCollision(run, scene);
    fill(byId('ego-speed'), 'Ego ', element('b', {}, `${fixed(3.6 * scene.ego.speed, 0)} km/h`), ` ${fixed(scene.ego.speed, 1)} m/s`);
    const gauge = byId('ttc');
    gauge.classList.toggle('urgent', !!collision && collision.seconds < 2);
    if (collision?.seconds === 0) fill(gauge, element('b', {}, 'Contact'), ` with ${collision.name}`);
    else
      fill(
        gauge,
        'Time to collision ',
        element('b', {}, collision ? `${fixed(collision.seconds, 2)} s` : '–'),
        collision && ` with ${collision.name}${collision.predicted ? ', at present speeds' : ''}`,
      );
  });
}
