// @ts-check
// Which part of the world the map shows. The projection is done here in doubles: a canvas's own floats blur UTM coordinates.

/** @type {Pose} */
const WORLD = { x: 0, y: 0, yaw: 0 };

const APPROACH_SECONDS = 3.5;

class View {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.following = player.run.data.hasEgo;
    /** The ego's pose while following, else the world's. */
    this.anchor = WORLD;
    /** The middle of the map in the anchor's frame. */
    this.centre = { x: 0, y: 0 };
    /** Pixels a metre. */
    this.scale = 1;
    this.width = 0;
    this.height = 0;
    this.cos = 1;
    this.sin = 0;
  }

  /** @param {Pose} ego */
  moveWith(ego) {
    this.anchor = this.following ? ego : WORLD;
    this.cos = Math.cos(this.anchor.yaw);
    this.sin = Math.sin(this.anchor.yaw);
  }

  /** @param {Point} point */
  toScreen({ x, y }) {
    const dx = x - this.anchor.x,
      dy = y - this.anchor.y;
    return {
      x: this.width / 2 + (this.cos * dx + this.sin * dy - this.centre.x) * this.scale,
      y: this.height / 2 - (this.cos * dy - this.sin * dx - this.centre.y) * this.scale,
    };
  }

  /**
   * A heading in the world as an angle on the canvas, whose y points down.
   * @param {number} yaw
   */
  angle(yaw) {
    return this.anchor.yaw - yaw;
  }

  /** @param {Point} pixel */
  shows({ x, y }, margin = 0) {
    return x > -margin && y > -margin && x < this.width + margin && y < this.height + margin;
  }

  /**
   * @param {number} right
   * @param {number} down
   */
  pan(right, down) {
    this.centre = { x: this.centre.x - right / this.scale, y: this.centre.y + down / this.scale };
    this.player.redraw();
  }

  /**
   * @param {number} factor
   * @param {Point} about The pixel that stays in place.
   */
  zoom(factor, about = { x: this.width / 2, y: this.height / 2 }) {
    const right = about.x - this.width / 2,
      down = about.y - this.height / 2;
    this.pan(-right, -down);
    this.scale = Math.min(Math.max(this.scale * factor, 1e-3), 1000);
    this.pan(right, down);
  }

  toggleFollowing() {
    this.following = !this.following && this.player.run.data.hasEgo;
    this.fit();
  }

  /**
   * While following the ego, the view covers most of the objects around it, or those of the last seconds before a contact.
   * Otherwise it covers the whole drive.
   */
  fit() {
    /** @type {Point[]} */
    const objects = [],
      egos = /** @type {Point[]} */ ([]);
    const { frames, contacts } = this.player.run;
    const approach = frames.filter(({ time }) => time <= contacts[0]?.time && time >= contacts[0].time - APPROACH_SECONDS);
    for (const { ego, tracks, truth } of this.following && approach.length ? approach : frames) {
      const anchor = this.following ? ego : WORLD;
      egos.push(toLocal(anchor, ego));
      for (const object of truth.length ? truth : tracks) objects.push(toLocal(anchor, object));
    }
    /** @param {'x' | 'y'} axis */
    const extent = axis => {
      const values = Float64Array.from(objects, point => point[axis]).sort(),
        ego = Float64Array.from(egos, point => point[axis]).sort();
      const outliers = Math.floor(values.length * 0.005);
      const low = Math.min(values[outliers] ?? Infinity, ego[0]),
        high = Math.max(values.at(-1 - outliers) ?? -Infinity, ego[ego.length - 1]);
      return { middle: (low + high) / 2, size: Math.max(high - low + 16, 40) * 1.1 };
    };
    const x = extent('x'),
      y = extent('y');
    this.centre = { x: x.middle, y: y.middle };
    this.scale = Math.min(this.width / x.size, this.height / y.size);
    this.player.redraw();
  }

  /**
   * Brings a place into view, close enough to tell one car from the next.
   * @param {Point} point
   */
  reveal(point) {
    this.moveWith(this.player.frame.ego);
    if (this.scale >= 3 && this.shows(this.toScreen(point), -50)) return;
    this.scale = Math.max(this.scale, 5);
    this.centre = toLocal(this.anchor, point);
    this.player.redraw();
  }
}
