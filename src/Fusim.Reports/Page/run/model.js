// @ts-check
// The run as the page holds it: frames, and the history of each track and object.

/**
 * The rows are stored as bare arrays to keep the page small.
 * @param {string[]} columns
 * @param {unknown[]} row
 * @param {object} rest
 * @returns {any}
 */
function unpack(columns, row, rest) {
  /** @type {Record<string, unknown>} */
  const record = { ...rest };
  columns.forEach((name, i) => (record[name] = row[i]));
  return record;
}

/**
 * The index of the last item at or before a time; -1 if there is none.
 * @param {{time: number}[]} items In order of time.
 * @param {number} time
 */
function lastAt(items, time) {
  let low = 0,
    high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle].time <= time + 1e-6) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** @param {number} angle */
function wrapped(angle) {
  return angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));
}

/**
 * A point given in a pose's own frame, in the world's.
 * @param {Pose} pose
 * @param {number} x
 * @param {number} y
 */
function toWorld(pose, x, y) {
  const cos = Math.cos(pose.yaw),
    sin = Math.sin(pose.yaw);
  return { x: pose.x + cos * x - sin * y, y: pose.y + sin * x + cos * y };
}

/**
 * The reverse of toWorld.
 * @param {Pose} pose
 * @param {Point} point
 */
function toLocal(pose, point) {
  const cos = Math.cos(pose.yaw),
    sin = Math.sin(pose.yaw),
    x = point.x - pose.x,
    y = point.y - pose.y;
  return { x: cos * x + sin * y, y: cos * y - sin * x };
}

class Run {
  /** @param {RunData} data */
  constructor(data) {
    this.data = data;
    /** @type {Run | undefined} */
    this.rival = data.rival && new Run(data.rival);
    /** @type {Map<number, TrackState[]>} */
    this.tracks = new Map();
    /** @type {Map<string, TruthState[]>} */
    this.objects = new Map();
    /** @type {(state: any, ...keys: string[]) => any} */
    const named = (state, ...keys) => {
      for (const key of keys) state[key] = data.names[state[key]];
      return state;
    };
    /** @type {Frame[]} */
    this.frames = data.frames.map(({ time, ego: [x, y, yaw, speed], tracks, truth }, frame) => ({
      time,
      ego: { x, y, yaw, speed },
      tracks: tracks.map(row => Run.remember(this.tracks, named(unpack(data.trackColumns, row, { time, frame }), 'class', 'object'))),
      truth: truth.map(row => Run.remember(this.objects, named(unpack(data.truthColumns, row, { time, frame }), 'class', 'id'))),
    }));
    // A tracker that gives every track the same confidence says nothing by it.
    const states = this.frames.flatMap(frame => frame.tracks);
    if (states.every(state => state.confidence === states[0].confidence)) states.forEach(state => (state.confidence = 1));
    this.start = this.frames[0].time;
    this.end = this.frames[this.frames.length - 1].time;
    this.contacts = data.encounters.filter(({ closestApproach }) => closestApproach === 0).sort((a, b) => a.time - b.time);
    this.scans = data.sensors.map((_, sensor) => data.scans.filter(scan => scan.sensor === sensor).sort((a, b) => a.time - b.time));
  }

  /**
   * Adds a state to its history, linked from the state of the frame before.
   * @template {State} T
   * @param {Map<T['id'], T[]>} histories
   * @param {T} state
   */
  static remember(histories, state) {
    const history = histories.get(state.id) ?? [];
    const last = history.at(-1);
    if (!last) histories.set(state.id, history);
    else if (last.frame === state.frame - 1) last.next = state;
    // Without a stated heading, it is that of the velocity, held while the object stands.
    state.yaw ??= Math.hypot(state.vx, state.vy) > 0.2 ? Math.atan2(state.vy, state.vx) : (last?.yaw ?? 0);
    history.push(state);
    return state;
  }

  /** @param {number} time */
  frameIndex(time) {
    return Math.max(0, lastAt(this.frames, time));
  }

  /** @param {number} time */
  nearestFrameIndex(time) {
    const index = this.frameIndex(time),
      next = this.frames[index + 1];
    return next && next.time - time < time - this.frames[index].time ? index + 1 : index;
  }

  /**
   * The scene at any time. Between two close frames it is interpolated, so that playback is smooth.
   * @param {number} time
   * @returns {Frame}
   */
  sceneAt(time) {
    const index = this.frameIndex(time),
      frame = this.frames[index],
      next = this.frames[index + 1];
    if (!next || time <= frame.time || next.time - frame.time > 2) return frame;
    const share = (time - frame.time) / (next.time - frame.time);
    /** @type {<T extends Pose>(from: T, to: Pose | undefined) => T} */
    const between = (from, to) =>
      to
        ? {
            ...from,
            x: from.x + share * (to.x - from.x),
            y: from.y + share * (to.y - from.y),
            yaw: from.yaw + share * wrapped(to.yaw - from.yaw),
          }
        : from;
    return {
      time,
      ego: between(frame.ego, next.ego),
      tracks: frame.tracks.map(track => between(track, track.next)),
      truth: frame.truth.map(object => between(object, object.next)),
    };
  }

  /**
   * A sensor's scans of the last output period, or else its latest one unless that is overdue; the newest first.
   * @param {number} sensor
   * @param {number} time
   */
  scansAt(sensor, time) {
    const scans = this.scans[sensor],
      latest = lastAt(scans, time),
      recent = [];
    const span = Math.max(this.data.period, 1 / this.data.sensors[sensor].rateHz);
    for (let i = latest; i >= 0 && time - scans[i].time < span * (i === latest ? 1.5 : 1) - 1e-6; i--) recent.push(scans[i]);
    return recent;
  }

  /**
   * The history of the chosen track, or else of the chosen object.
   * @param {Choice} choice
   * @returns {State[]}
   */
  historyOf({ track, object }) {
    return (track != null ? this.tracks.get(track) : this.objects.get(object ?? '')) ?? [];
  }

  /**
   * The track that was matched to an object at that moment.
   * @param {TruthState} object
   */
  trackOf(object) {
    const history = object.track == null ? [] : (this.tracks.get(object.track) ?? []);
    const state = history[lastAt(history, object.time)];
    return state?.frame === object.frame ? state : undefined;
  }
}
