// @ts-check
// Projects points, lines and boxes of the world into a camera's image.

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
