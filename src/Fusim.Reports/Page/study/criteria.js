// @ts-check
// A requirement in charts: the figure that it is about against its limit, and the distribution over the runs.

/** @param {Criterion} criterion */
function statisticName({ percentile }) {
  if (percentile == null) return 'Mean';
  const suffix = percentile > 10 && percentile < 20 ? 'th' : ({ 1: 'st', 2: 'nd', 3: 'rd' }[percentile % 10] ?? 'th');
  return `${percentile}${suffix} percentile`;
}

/**
 * The limit as a dashed line with its value, which also keeps it within the axis's range.
 * @param {Criterion} criterion
 * @param {'x' | 'y'} axis The one that the metric lies along.
 */
function limitLayout({ limit, isCeiling }, axis) {
  const text = `at ${isCeiling ? 'most' : 'least'} ${rounded(limit)}`,
    mark = { text, showarrow: false, font: { size: 11 }, bgcolor: faded('#ffffff', 0.8), xanchor: 'left', yanchor: 'bottom' };
  return axis === 'y'
    ? { shapes: [level(limit)], annotations: [{ ...mark, xref: 'paper', x: 0, y: limit }] }
    : {
        shapes: [{ ...level(0), xref: 'x', x0: limit, x1: limit, yref: 'paper', y0: 0, y1: 1 }],
        annotations: [{ ...mark, x: limit, yref: 'paper', y: 0 }],
      };
}

/**
 * @param {Slice} slice
 * @param {number} index Of the criterion.
 */
function criterionChart(slice, index) {
  const criterion = slice.study.criteria[index],
    title = metricTitle(criterion.metric);
  /** @type {(series: number, values: Record<number, number>) => Check | null | undefined} */
  const check = (series, values) => slice.group(series, values)?.checks[index];
  /** @type {(series: number, values: Record<number, number>) => Interval | null} */
  const interval = (series, values) => {
    const found = check(series, values);
    return found?.value == null ? null : [found.value, found.low, found.high];
  };
  return chart(
    `“${criterion.name}”: ${statisticName(criterion).toLowerCase()} against the limit`,
    `✕ fails and ◇ is unproven. A point is missing where too many runs lack the figure.${slice.held(slice.along)}`,
    () => ({
      ...intervalFigure(slice, slice.allSeries, title, interval, (series, values) => check(series, values)?.verdict),
      layout: limitLayout(criterion, 'y'),
    }),
    { height: 310 },
  );
}

/**
 * For each value, the share of the runs that are at least as good. Runs without the metric are the worst, so a curve may stop short.
 * @param {Slice} slice
 * @param {string} metric
 * @param {Criterion} [criterion]
 */
function distributionChart(slice, metric, criterion) {
  const index = slice.study.metrics.indexOf(metric),
    isCeiling = criterion?.isCeiling ?? !slice.study.higherIsBetter[index];
  const share = criterion?.percentile == null ? null : isCeiling ? criterion.percentile : 100 - criterion.percentile;
  const figure = () => {
    const traces = slice.allSeries.map(series => {
      const group = slice.group(series),
        quantiles = group?.quantiles[index] ?? [],
        count = group?.estimates[index]?.[6] ?? 0;
      const x = isCeiling ? quantiles : [...quantiles].reverse();
      // The first quantile is the best run, and the last is the worst that has the metric.
      const y = x.map((_, i) => (100 * (1 + (i * (count - 1)) / Math.max(x.length - 1, 1))) / (group?.runs ?? 1));
      const curve = line(slice.seriesNames[series], [...x.slice(0, 1), ...x], [...x.slice(0, 1).map(() => 0), ...y], seriesStyle(series));
      return { ...curve, line: { .../** @type {object} */ (curve.line), shape: 'hv' } };
    });
    const limit = criterion ? limitLayout(criterion, 'x') : { shapes: [], annotations: [] };
    const values = [...traces.flatMap(trace => /** @type {any} */ (trace).x), ...(criterion ? [criterion.limit] : [])],
      [least, most] = [Math.min(...values), Math.max(...values)];
    return {
      traces,
      xaxis: most > least ? { range: [least - 0.04 * (most - least), most + 0.04 * (most - least)] } : {},
      x: metricTitle(metric),
      y: `Runs with at ${isCeiling ? 'most' : 'least'} this (%)`,
      yaxis: { range: [0, 103] },
      layout: { ...limit, shapes: [...limit.shapes, ...(share == null ? [] : [level(share)])] },
    };
  };
  const aim = share == null ? '' : `A curve must reach ${share}% where it crosses the limit.`;
  return chart(criterion ? `“${criterion.name}”: distribution over runs` : 'Distribution over runs', aim + slice.held(), figure, {
    height: 310,
  });
}

/**
 * Both charts of each requirement.
 * @param {Slice} slice
 */
function criterionCharts(slice) {
  const { criteria, metrics } = slice.study;
  return [
    slice.live('choosers', () => [slice.along >= 0 && criteria.length > 0 && valueChooser(slice, slice.along, 'Distributions at')]),
    slice.live('grid', () =>
      criteria
        .slice(0, MOST_CHARTS / 2)
        .flatMap((criterion, index) => [
          criterionChart(slice, index),
          metrics.includes(criterion.metric) && distributionChart(slice, criterion.metric, criterion),
        ]),
    ),
  ];
}
