// @ts-check
// Places the map's labels so that none covers another, or the mark of another object.

const LABEL_HEIGHT = 13;

/** Directions from a mark, as right and down; a label tries those on its own side first. */
const LABEL_SIDES = [
  [0, 1],
  [1, 1],
  [-1, 1],
  [0, -1],
  [1, -1],
  [-1, -1],
  [1, 0],
  [-1, 0],
];

/** A label that fits in none of so many rings about its mark is left out. */
const LABEL_RINGS = 4;

class Labels {
  constructor() {
    /** @type {LabelRequest[]} */
    this.wanted = [];
    /** @type {Area[]} */
    this.marks = [];
    /** @type {(Area & {text: string})[]} Those of the last drawing. */
    this.placed = [];
    /** @type {Map<string, number>} The place that each label had last, which it keeps while it can, so that it does not flicker. */
    this.slots = new Map();
  }

  /** @param {LabelRequest} request */
  add(request) {
    this.wanted.push(request);
    this.avoid({ x: request.at.x - 6, y: request.at.y - 6, width: 12, height: 12 });
  }

  /** @param {Area} area */
  avoid(area) {
    this.marks.push(area);
  }

  /**
   * Draws what was asked for since the last call, the most urgent first.
   * @param {Pen} pen
   * @param {{width: number, height: number}} canvas
   */
  draw(pen, canvas) {
    const taken = this.marks,
      slots = new Map();
    /** @param {Area} a */
    const isFree = a =>
      a.x >= 0 &&
      a.y >= 0 &&
      a.x + a.width <= canvas.width &&
      a.y + a.height <= canvas.height &&
      !taken.some(b => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height);
    this.placed = [];
    for (const request of this.wanted.sort((a, b) => b.urgency - a.urgency)) {
      const { key, text, at, colour } = request;
      if (at.x < 0 || at.y < 0 || at.x > canvas.width || at.y > canvas.height) continue;
      const width = pen.measureText(text).width + 4,
        all = Array.from({ length: LABEL_RINGS * LABEL_SIDES.length }, (_, slot) => slot);
      const slot = [0, this.slots.get(key) ?? 0, ...all].find(slot => isFree(labelArea(request, width, slot)));
      if (slot == null) continue;
      const area = labelArea(request, width, slot);
      const edge = { x: Math.min(Math.max(at.x, area.x), area.x + width), y: Math.min(Math.max(at.y, area.y), area.y + LABEL_HEIGHT) };
      pen.globalAlpha = request.opacity ?? 1;
      if (slot > 0) paint(pen, { stroke: faded(colour, 0.8) }, () => polyline(pen, [at, edge]));
      taken.push(area);
      slots.set(key, slot);
      this.placed.push({ ...area, text });
      label(pen, text, { x: area.x + width / 2, y: area.y + LABEL_HEIGHT / 2 }, colour);
    }
    pen.globalAlpha = 1;
    Object.assign(this, { wanted: [], marks: [], slots });
  }
}

/**
 * @param {LabelRequest} request
 * @param {number} width
 * @param {number} slot A side, then a ring.
 * @returns {Area}
 */
function labelArea({ at, clearance, above }, width, slot) {
  const [right, down] = LABEL_SIDES[slot % LABEL_SIDES.length],
    reach = Math.max(clearance, 6) + 2 + (LABEL_HEIGHT + 1) * Math.floor(slot / LABEL_SIDES.length);
  return {
    x: at.x + right * (width / 2 + (down ? reach / 2 : reach)) - width / 2,
    y: at.y + (above ? -down : down) * (reach + LABEL_HEIGHT / 2) - LABEL_HEIGHT / 2,
    width,
    height: LABEL_HEIGHT,
  };
}
