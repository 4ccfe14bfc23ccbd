// @ts-check
// What a camera sees: its own detections, over the truth and the tracks as they project into its image.

/** Metres before the lens at which lines are cut off. */
const NEAR_PLANE = 0.2;

/** The height of an object whose files give none, in metres. */
const USUAL_HEIGHT = 1.5;

/** The pieces in which a line is drawn through a lens that bends it. */
const BENT_PIECES = 12;

/**
 * Where a lens shows a point of the plane at depth 1, by OpenCV's equations; NaN if it does not take the point in.
 * @param {Distortion} distortion
 * @param {number} x
 * @param {number} y
 */
function distorted({ fisheye, radial, tangential: [p1, p2], widest }, x, y) {
  const off = Math.hypot(x, y) + 1e-12,
    radius = fisheye ? Math.atan(off) : off;
  const gain = radius > widest ? NaN : (radius / off) * (1 + radial.reduceRight((sum, k) => (sum + k) * radius ** 2, 0));
  return {
    x: gain * x + 2 * p1 * x * y + p2 * (3 * x * x + y * y),
    y: gain * y + 2 * p2 * x * y + p1 * (x * x + 3 * y * y),
  };
}

class Projection {
  /**
   * @param {SensorView} sensor
   * @param {Lens} lens
   * @param {Pose} ego
   * @param {number} scale Pixels of the canvas for each of the image, when it is shown whole.
   * @param {number} zoom About the point straight ahead on the horizon, where objects are smallest.
   */
  constructor(sensor, lens, ego, scale, zoom) {
    this.pose = { ...toWorld(ego, sensor.x, sensor.y), yaw: ego.yaw + sensor.yaw };
    this.lens = lens;
    this.scale = scale;
    this.zoom = zoom;
    const ahead = this.inImage(this.direction(0, 0));
    this.centre = {
      u: Math.min(Math.max(ahead.u || lens.cx, 0), lens.width),
      v: Math.min(Math.max(ahead.v || lens.cy, 0), lens.height),
    };
  }

  /**
   * A pixel of the image on the canvas.
   * @param {number} u
   * @param {number} v
   */
  onCanvas(u, v) {
    const { centre, scale, zoom } = this;
    return { x: (centre.u + (u - centre.u) * zoom) * scale, y: (centre.v + (v - centre.v) * zoom) * scale };
  }

  /**
   * A point of the world along the camera's axes. The optical axis dips by the pitch.
   * @param {Point} point
   * @param {number} z
   * @returns {Ray}
   */
  ray(point, z = 0) {
    const { x, y } = toLocal(this.pose, point);
    return this.pitched(x, y, this.lens.z - z);
  }

  /**
   * @param {number} azimuth From the way that the camera faces.
   * @param {number} elevation Above the horizon.
   */
  direction(azimuth, elevation) {
    return this.pitched(Math.cos(elevation) * Math.cos(azimuth), Math.cos(elevation) * Math.sin(azimuth), -Math.sin(elevation));
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {number} below
   * @returns {Ray}
   */
  pitched(x, y, below) {
    const cos = Math.cos(this.lens.pitch),
      sin = Math.sin(this.lens.pitch);
    return { depth: x * cos + below * sin, right: -y, down: below * cos - x * sin };
  }

  /** @param {Ray} ray */
  inImage({ depth, right, down }) {
    const { fx, fy, cx, cy, roll, distortion } = this.lens;
    const plain = toLocal({ x: 0, y: 0, yaw: roll }, { x: right / depth, y: down / depth });
    const { x, y } = distortion ? distorted(distortion, plain.x, plain.y) : plain;
    return { u: cx + fx * x, v: cy + fy * y };
  }

  /** @param {Ray} ray */
  pixel(ray) {
    const { u, v } = this.inImage(ray);
    return this.onCanvas(u, v);
  }

  /**
   * The places on the canvas along a line that is before the camera, in even steps of angle.
   * @param {Ray} a
   * @param {Ray} b
   */
  along(a, b) {
    if (!this.lens.distortion) return [this.pixel(a), this.pixel(b)];
    const [lengthA, lengthB] = [a, b].map(ray => Math.hypot(ray.depth, ray.right, ray.down));
    return Array.from({ length: BENT_PIECES + 1 }, (_, i) => {
      /** @param {keyof Ray} axis */
      const mixed = axis => ((BENT_PIECES - i) * a[axis]) / lengthA + (i * b[axis]) / lengthB;
      return this.pixel({ depth: mixed('depth'), right: mixed('right'), down: mixed('down') });
    }).filter(({ x }) => Number.isFinite(x));
  }

  /**
   * Traces the part of a line that lies before the camera.
   * @param {Pen} pen
   * @param {Ray} a
   * @param {Ray} b
   */
  line(pen, a, b) {
    const [near, far] = a.depth < b.depth ? [a, b] : [b, a];
    if (far.depth <= NEAR_PLANE) return;
    const share = Math.max(0, (NEAR_PLANE - near.depth) / (far.depth - near.depth || 1));
    /** @param {keyof Ray} axis */
    const cut = axis => near[axis] + share * (far[axis] - near[axis]);
    polyline(pen, this.along({ depth: cut('depth'), right: cut('right'), down: cut('down') }, far));
  }

  /**
   * The eight corners of an object's box, the lower four first.
   * @param {State} state
   */
  corners(state) {
    const x = (state.length ?? 0.5) / 2,
      y = (state.width ?? 0.5) / 2;
    const footprint = [toWorld(state, x, y), toWorld(state, -x, y), toWorld(state, -x, -y), toWorld(state, x, -y)];
    return [0, state.height ?? USUAL_HEIGHT].flatMap(z => footprint.map(corner => this.ray(corner, z)));
  }

  /**
   * @param {Pen} pen
   * @param {Ray[]} corners
   */
  edges(pen, corners) {
    for (let i = 0; i < 4; i++) {
      this.line(pen, corners[i], corners[(i + 1) % 4]);
      this.line(pen, corners[i + 4], corners[((i + 1) % 4) + 4]);
      this.line(pen, corners[i], corners[i + 4]);
    }
  }

  /**
   * Fills the faces of a box that is wholly before the camera, so that it hides what lies behind it.
   * @param {Pen} pen
   * @param {Ray[]} corners
   * @param {string} fill
   */
  fillFaces(pen, corners, fill) {
    if (corners.some(corner => corner.depth <= NEAR_PLANE)) return;
    const sides = [0, 1, 2, 3].map(i => [i, (i + 1) % 4, ((i + 1) % 4) + 4, i + 4]);
    for (const face of [...sides, [4, 5, 6, 7]]) {
      const outline = face.flatMap((corner, i) => this.along(corners[corner], corners[face[(i + 1) % 4]]));
      paint(pen, { fill }, () => polyline(pen, outline, true));
    }
  }
}

/**
 * @param {Player} player
 * @returns {Labels} For scripts that drive the page.
 */
function startCameraView(player) {
  const { run } = player,
    canvas = /** @type {HTMLCanvasElement} */ (byId('camera-view')),
    labels = new Labels();
  const cameras = run.data.sensors.flatMap((sensor, index) => (sensor.lens ? [{ sensor, index, lens: sensor.lens }] : []));
  byId('show-camera').hidden = cameras.length === 0;
  if (cameras.length === 0) return labels;
  let chosen = cameras[0],
    zoom = 1;
  canvas.onclick = () => ((zoom = zoom < 4 ? 2 * zoom : 1), player.redraw());
  const ids = cameras.map(camera => camera.sensor.id);
  const choice = chooser('View from', ids, index => ((chosen = cameras[index]), player.redraw()));

  player.on.draw.push(() => {
    if (byId('camera-pane').hidden) return;
    if (!choice.isConnected) byId('camera-pane').prepend(choice);
    const { sensor, index, lens } = chosen;
    canvas.style.aspectRatio = `${lens.width} / ${lens.height}`;
    const size = { width: canvas.clientWidth, height: canvas.clientHeight },
      pen = freshPen(canvas);

    // The scene is that of the scan's own moment, or boxes would lag behind near objects.
    const [scan] = run.scansAt(index, player.time),
      scene = run.sceneAt(scan?.time ?? player.time);
    const projection = new Projection(sensor, lens, scene.ego, Math.min(size.width / lens.width, size.height / lens.height), zoom);
    drawCameraGround(pen, projection, run);
    drawCameraObjects(pen, projection, player, scene, labels);
    drawImageDetections(pen, projection, scan?.pixels ?? [], sensorStyle(index).colour);
    labels.draw(pen, size);
    const caption = scan ? `${counted((scan.pixels?.length ?? 0) / 6, 'detection')} at ${fixed(scan.time, 2)} s` : 'No scan';
    fill(byId('camera-caption'), zoom > 1 && `${zoom}× · `, caption);
  });
  return labels;
}

/**
 * @param {Pen} pen
 * @param {Projection} projection
 * @param {Run} run
 */
function drawCameraGround(pen, projection, run) {
  const { lens, scale, centre } = projection;
  paint(pen, { fill: MAP.ground }, () => pen.rect(0, 0, lens.width * scale, lens.height * scale));
  paint(pen, { fill: MAP.sky }, () =>
    lens.distortion || lens.roll ? traceSky(pen, projection) : pen.rect(0, 0, lens.width * scale, centre.v * scale),
  );
  paint(pen, { stroke: MAP.road }, () => {
    for (const { x, y } of run.data.scenery) {
      const rays = x.map((_, i) => projection.ray({ x: x[i], y: y[i] }));
      for (let i = 1; i < rays.length; i++) projection.line(pen, rays[i - 1], rays[i]);
    }
  });
}

/**
 * Where the horizon is not a level line, the sky is put together from patches of directions.
 * @param {Pen} pen
 * @param {Projection} projection
 */
function traceSky(pen, projection) {
  const steps = 18,
    step = Math.PI / 2 / steps;
  for (let across = -2 * steps; across < 2 * steps; across++) {
    for (let up = 0; up < steps; up++) {
      const rays = [0, 1, 2, 3].map(i => projection.direction((across + (i >> 1)) * step, (up + ((i ^ (i >> 1)) & 1)) * step));
      const patch = rays.every(ray => ray.depth > 0.01) ? rays.map(ray => projection.pixel(ray)) : [];
      if (patch.every(({ x }) => Number.isFinite(x))) polyline(pen, patch, true);
    }
  }
}

/**
 * True objects are solid and drawn from far to near; tracks are marks on the ground.
 * @param {Pen} pen
 * @param {Projection} projection
 * @param {Player} player
 * @param {Frame} scene
 * @param {Labels} labels
 */
function drawCameraObjects(pen, projection, player, scene, labels) {
  const { run, hidden } = player;
  /** @type {<T extends State>(states: T[]) => {state: T, foot: Ray}[]} */
  const farToNear = states =>
    states
      .map(state => ({ state, foot: projection.ray(state) }))
      .filter(({ state, foot }) => foot.depth > NEAR_PLANE - (state.length ?? 0) / 2)
      .sort((a, b) => b.foot.depth - a.foot.depth)
      .slice(-CROWD);
  /** @param {Ray} ray */
  const isTakenIn = ray => Number.isFinite(projection.pixel(ray).x);
  for (const { state, foot } of farToNear(hidden.has('truth') ? [] : scene.truth)) {
    const corners = projection.corners(state),
      missed = isMissed(state) && !hidden.has('misses');
    projection.fillFaces(pen, corners, faded(MAP.obstacle, 0.75));
    paint(pen, { stroke: missed ? MAP.miss : MAP.truthEdge, dash: state.occluded ? [2, 3] : [] }, () => projection.edges(pen, corners));
    if (hidden.has('names') || foot.depth <= NEAR_PLANE || !isTakenIn(foot)) continue;
    const at = projection.pixel(projection.ray(state, state.height ?? USUAL_HEIGHT)),
      colour = missed ? MAP.miss : MAP.name;
    labels.add({ key: `object ${state.id}`, text: state.id, at, colour, clearance: 0, above: true, urgency: -foot.depth });
  }
  const tracks = farToNear(hidden.has('tracks') ? [] : player.confident(scene.tracks));
  for (const { state, foot } of tracks.filter(({ foot }) => foot.depth > NEAR_PLANE && isTakenIn(foot))) {
    const at = projection.pixel(foot),
      colour = isFalseTrack(run, state) && !hidden.has('false') ? MAP.falseTrack : MAP.track;
    const opacity = opacityOf(state);
    paint(pen, { stroke: faded(colour, opacity), width: 1.25 }, () => marker(pen, 'square', at, 4));
    labels.add({ key: `track ${state.id}`, text: `${state.id}`, at, colour, opacity, clearance: 0, above: false, urgency: -foot.depth });
  }
}

/**
 * @param {Pen} pen
 * @param {Projection} projection
 * @param {(number | null)[]} pixels As in ScanView.
 * @param {string} colour
 */
function drawImageDetections(pen, projection, pixels, colour) {
  paint(pen, { stroke: colour, width: 1.75 }, () => {
    for (let i = 0; i < pixels.length; i += 6) {
      const [foot, from, to] = [i, i + 2, i + 4].map(at => projection.onCanvas(pixels[at] ?? NaN, pixels[at + 1] ?? NaN));
      if (to.x > from.x) pen.rect(from.x, from.y, to.x - from.x, to.y - from.y);
      if (Number.isFinite(foot.x + foot.y)) circle(pen, foot, 2.5);
    }
  });
}
