// @ts-check
// A chart in a card, drawn by plotly.js when it first scrolls into view.

/**
 * Plotly reads some HTML in its labels; this keeps a user's name as it was written.
 * @param {string} name
 */
function plain(name) {
  return name.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

/**
 * @param {string} title
 * @param {string} explanation
 * @param {() => Figure} figure
 * @param {{className?: string, height?: number, onClick?: (x: number) => void}} options
 */
function chart(title, explanation, figure, { className = '', height = 270, onClick } = {}) {
  const plot = element('div', { className: 'chart', style: `min-height: ${height}px` });
  const saveButtons = ['svg', 'png'].map(format =>
    element('button', { onclick: () => save(format), ariaLabel: `Save "${title}" as ${format.toUpperCase()}` }, format.toUpperCase()),
  );
  const caption = element('figcaption', {}, element('h3', {}, title), ...saveButtons, explanation && element('p', {}, explanation));
  /** @type {Promise<unknown> | undefined} */
  let drawn;

  async function draw() {
    const parts = figure();
    await Plotly.react(plot, parts.traces, chartLayout(parts), { displayModeBar: false, responsive: true, typesetMath: false });
    if (onClick) /** @type {any} */ (plot).on('plotly_click', (/** @type {any} */ click) => onClick(click.points[0].x));
  }

  /** @param {string} format */
  async function save(format) {
    await (drawn ??= draw());
    const filename = title
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, '-')
      .replace(/^-|-$/g, '');
    await Plotly.downloadImage(plot, {
      format,
      filename,
      width: plot.clientWidth,
      height: plot.clientHeight,
      scale: format === 'png' ? 3 : 1,
    });
  }

  const observer = new IntersectionObserver(entries => {
    if (!entries.some(entry => entry.isIntersecting)) return;
    observer.disconnect();
    drawn ??= draw();
  });
  observer.observe(plot);
  return element('figure', { className: `card ${className}` }, caption, plot);
}

/**
 * A title that is longer than a chart is high, on two lines.
 * @param {string} title
 */
function folded(title) {
  const space = title.length > 34 ? title.indexOf(' ', title.length / 2 - 3) : -1;
  return space < 0 ? title : `${title.slice(0, space)}<br>${title.slice(space + 1)}`;
}

/** @param {Figure} figure */
function chartLayout({ traces, x, y, xaxis, yaxis, layout }) {
  const axis = { gridcolor: '#e8ebf0', linecolor: '#c5cbd5', zerolinecolor: '#c5cbd5', automargin: true, exponentformat: 'none' };
  return {
    font: { family: getComputedStyle(document.body).fontFamily.replaceAll('"', "'"), size: 12, color: COLOURS.ink },
    margin: { l: 56, r: 16, t: 30, b: 44 },
    showlegend: traces.length > 1,
    legend: { orientation: 'h', x: 0, y: 1.01, yanchor: 'bottom', traceorder: 'normal' },
    hoverlabel: { namelength: 40 },
    xaxis: { ...axis, zeroline: false, title: { text: plain(x), standoff: 8, font: { size: 12 } }, ...xaxis },
    yaxis: { ...axis, title: { text: folded(plain(y)), standoff: 8, font: { size: 12 } }, hoverformat: '.4~r', ...yaxis },
    ...layout,
  };
}

/**
 * @param {string} name
 * @param {unknown[]} x
 * @param {(number | null)[]} y A null breaks the line.
 * @param {{colour: string, dash?: string, width?: number}} style
 * @returns {Trace}
 */
function line(name, x, y, { colour, dash = 'solid', width = 1.75 }) {
  return { type: 'scatter', mode: 'lines', name: plain(name), x, y, line: { color: colour, dash, width } };
}

/**
 * The area between two curves, as one closed outline for each stretch without a gap.
 * @param {string} name
 * @param {unknown[]} x
 * @param {(number | null)[]} low
 * @param {(number | null)[]} high
 * @param {string} colour
 * @returns {Trace}
 */
function band(name, x, low, high, colour) {
  /** @type {unknown[][]} */
  const outline = [];
  for (let start = 0, end = 0; end <= x.length; end++) {
    if (low[end] != null && high[end] != null) continue;
    for (let i = start; i < end; i++) outline.push([x[i], high[i]]);
    for (let i = end - 1; i >= start; i--) outline.push([x[i], low[i]]);
    if (end > start) outline.push([null, null]);
    start = end + 1;
  }
  return {
    type: 'scatter',
    mode: 'lines',
    name: plain(name),
    x: outline.map(point => point[0]),
    y: outline.map(point => point[1]),
    fill: 'toself',
    fillcolor: faded(colour, 0.18),
    line: { width: 0 },
    hoverinfo: 'skip',
  };
}

/**
 * A dashed level across a chart, for its layout's shapes.
 * @param {number} value
 */
function level(value) {
  return { type: 'line', xref: 'paper', x0: 0, x1: 1, y0: value, y1: value, line: { color: COLOURS.ink, width: 1, dash: 'dash' } };
}
