// @ts-check
// Shapes on a canvas, in pixels.

/**
 * A cleared canvas, sharp on dense screens, that is drawn on in CSS pixels.
 * @param {HTMLCanvasElement} canvas
 */
function freshPen(canvas, width = canvas.clientWidth, height = canvas.clientHeight) {
  const across = Math.round(width * devicePixelRatio),
    down = Math.round(height * devicePixelRatio);
  if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
  const pen = /** @type {Pen} */ (canvas.getContext('2d'));
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  pen.font = `11px ${getComputedStyle(document.body).fontFamily}`;
  pen.lineJoin = 'round';
  return pen;
}

/**
 * Draws one path. Many shapes in one path keep a crowd quick.
 * @param {Pen} pen
 * @param {{fill?: string, stroke?: string, width?: number, dash?: number[]}} style
 * @param {() => void} trace
 */
function paint(pen, { fill, stroke, width = 1, dash = [] }, trace) {
  pen.beginPath();
  trace();
  if (fill) {
    pen.fillStyle = fill;
    pen.fill();
  }
  if (stroke) {
    pen.strokeStyle = stroke;
    pen.lineWidth = width;
    pen.setLineDash(dash);
    pen.stroke();
  }
}

/**
 * @param {Pen} pen
 * @param {Point[]} points
 */
function polyline(pen, points, closed = false) {
  points.forEach(({ x, y }, i) => (i ? pen.lineTo(x, y) : pen.moveTo(x, y)));
  // closePath takes time in proportion to the whole path so far.
  if (closed && points.length) pen.lineTo(points[0].x, points[0].y);
}

/**
 * @param {Pen} pen
 * @param {Point} centre
 * @param {number} radius
 */
function circle(pen, { x, y }, radius) {
  pen.moveTo(x + radius, y);
  pen.arc(x, y, radius, 0, 2 * Math.PI);
}

/** @type {Record<string, number[][]>} */
const CORNERS = {
  'triangle-up': [
    [0, -1.3],
    [1.2, 0.9],
    [-1.2, 0.9],
  ],
  'triangle-down': [
    [0, 1.3],
    [1.2, -0.9],
    [-1.2, -0.9],
  ],
  square: [
    [-0.9, -0.9],
    [0.9, -0.9],
    [0.9, 0.9],
    [-0.9, 0.9],
  ],
  diamond: [
    [0, -1.3],
    [1.3, 0],
    [0, 1.3],
    [-1.3, 0],
  ],
};

/**
 * @param {Pen} pen
 * @param {string} symbol One of SYMBOLS.
 * @param {Point} at
 * @param {number} radius
 */
function marker(pen, symbol, at, radius) {
  if (symbol === 'circle') circle(pen, at, radius);
  else
    polyline(
      pen,
      CORNERS[symbol].map(([x, y]) => ({ x: at.x + x * radius, y: at.y + y * radius })),
      true,
    );
}

/**
 * A box with a blunt nose that shows its heading.
 * @param {Pen} pen
 * @param {Pose} pose
 * @param {number} length
 * @param {number} width
 */
function box(pen, pose, length, width) {
  const x = length / 2,
    y = width / 2,
    nose = Math.min(x, y) * 0.5;
  const corners = [
    [-x, -y],
    [x - nose, -y],
    [x, nose - y],
    [x, y - nose],
    [x - nose, y],
    [-x, y],
  ];
  polyline(
    pen,
    corners.map(corner => toWorld(pose, corner[0], corner[1])),
    true,
  );
}

/**
 * @param {Pen} pen
 * @param {Point} from
 * @param {Point} to
 */
function arrow(pen, from, to) {
  const length = Math.hypot(to.x - from.x, to.y - from.y),
    head = Math.min(6, length / 3);
  if (length < 4) return;
  const tip = { ...to, yaw: Math.atan2(to.y - from.y, to.x - from.x) };
  polyline(pen, [from, to]);
  polyline(pen, [toWorld(tip, -head, head / 2), to, toWorld(tip, -head, -head / 2)]);
}

/**
 * Text with a dark rim, so that it reads over anything.
 * @param {Pen} pen
 * @param {string} text
 * @param {Point} at
 * @param {string} colour
 * @param {CanvasTextAlign} align
 */
function label(pen, text, { x, y }, colour, align = 'center') {
  Object.assign(pen, { textAlign: align, textBaseline: 'middle', fillStyle: colour, strokeStyle: MAP.ground, lineWidth: 3 });
  pen.setLineDash([]);
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}
