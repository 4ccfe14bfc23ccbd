// @ts-check
// Verdicts on the study's requirements, and the breaking points.

const VERDICTS = {
  pass: { text: '✓ Pass', colour: COLOURS.blue, symbol: 'circle' },
  unproven: { text: '? Unproven', colour: COLOURS.orange, symbol: 'diamond' },
  fail: { text: '✕ Fail', colour: COLOURS.vermilion, symbol: 'x' },
};

/** Breaking points past this many are listed without a chart. */
const MOST_CHARTS = 24;

/** @param {Evidence['verdict']} verdict */
function badge(verdict) {
  return element('span', { className: `verdict ${verdict}` }, VERDICTS[verdict].text);
}

/**
 * The line under the header that says whether the study passed.
 * @param {StudyData} study
 */
function showVerdict({ verdicts: { pass, fail, unproven }, failedRunCount }) {
  const total = pass + fail + unproven;
  const counts = [`${whole(pass)} passed`, fail && `${whole(fail)} failed`, unproven && `${whole(unproven)} unproven`].filter(Boolean);
  byId('verdict').hidden = total + failedRunCount === 0;
  fill(
    byId('verdict'),
    total > 0 && badge(fail ? 'fail' : unproven ? 'unproven' : 'pass'),
    total > 0 && element('a', { href: '#requirements' }, `${counted(total, 'requirement check')}: ${counts.join(', ')}`),
    failedRunCount > 0 && element('a', { href: '#failed-runs' }, `${counted(failedRunCount, 'run')} ended in an error`),
  );
}

/** @param {Slice} slice */
function showRequirements(slice) {
  const { requirements } = slice.study;
  if (requirements.length === 0) return;
  section(
    'Requirements',
    'Failures first. Unproven means that the runs show neither side with enough confidence; it fails the study too.',
    ...criterionCharts(slice),
    table(
      ['Verdict', 'Requirement', 'For', 'Evidence'],
      requirements.map(({ verdict, name, statement, group, detail }) => [
        badge(verdict),
        name === statement ? name : `${name}: ${statement}`,
        group,
        detail,
      ]),
      10,
    ),
  );
}

/** @param {StudyData} study */
function showBreakingPoints({ breakingPoints }) {
  if (breakingPoints.length === 0) return;
  const rest = breakingPoints.slice(MOST_CHARTS);
  section(
    'Breaking points',
    'The dashed line is the limit, and the requirement stops holding within the shaded span.',
    element(
      'div',
      { className: 'grid thirds' },
      ...breakingPoints
        .slice(0, MOST_CHARTS)
        .map(point =>
          chart(`${point.group}: ${point.statement}`, `“${point.requirement}”: ${point.measure}.`, () => breakingFigure(point)),
        ),
    ),
    rest.length > 0 &&
      table(
        ['Requirement', 'For', 'Finding'],
        rest.map(point => [point.requirement, point.group, point.statement]),
      ),
  );
}

/**
 * @param {BreakingPoint} point
 * @returns {Figure}
 */
function breakingFigure({ parameter, measure, holdsTo, failsFrom, probes: unordered }) {
  const probes = [...unordered].sort((a, b) => a.at - b.at),
    x = probes.map(probe => probe.at);
  const marks = Object.entries(VERDICTS).map(([verdict, { text, colour, symbol }]) => {
    const own = probes.filter(probe => probe.verdict === verdict);
    return {
      type: 'scatter',
      mode: 'markers',
      name: text.slice(2),
      x: own.map(probe => probe.at),
      y: own.map(probe => probe.value),
      marker: { color: colour, symbol, size: 9 },
      hoverinfo: 'x+text',
      text: own.map(probe => plain(probe.detail)),
    };
  });
  const span = {
    type: 'rect',
    x0: holdsTo,
    x1: failsFrom,
    yref: 'paper',
    y0: 0,
    y1: 1,
    fillcolor: faded(COLOURS.orange, 0.2),
    line: { width: 0 },
  };
  return {
    traces: [
      band(
        'Bounds',
        x,
        probes.map(probe => probe.low),
        probes.map(probe => probe.high),
        COLOURS.grey,
      ),
      {
        ...line(
          '',
          x,
          probes.map(probe => probe.value),
          { colour: COLOURS.grey },
        ),
        showlegend: false,
        hoverinfo: 'skip',
      },
      ...marks,
    ],
    x: parameterTitle(parameter),
    y: measureTitle(measure),
    layout: { shapes: [...probes.slice(0, 1).map(probe => level(probe.limit)), ...(holdsTo != null && failsFrom != null ? [span] : [])] },
  };
}

/**
 * What a requirement measures, as an axis title.
 * @param {string} statement Such as "the mean of gospa is at most 2", or "gospa is at most 2 in 90% of runs".
 */
function measureTitle(statement) {
  const [, statistic, metric] = /^the (mean|\S+ percentile) of (.+) is at (?:most|least) \S+$/.exec(statement) ?? [];
  return metric ? `${metricTitle(metric)}, ${statistic}` : 'Share of runs within the limit';
}
