// @ts-check
// A metric along one dimension for each tracker, rig or case.

/**
 * Where a dimension's values lie on an axis. Numbers lie at their size, on a log scale if they span decades; names in their order.
 * @param {Dimension} dimension
 */
function axisOf({ name, values, swept }) {
  const numbers = values.map(Number),
    numeric = swept && values.every((text, i) => text.trim() && Number.isFinite(numbers[i]));
  const order = values.map((_, i) => i),
    few = values.length <= 12;
  if (numeric) order.sort((a, b) => numbers[a] - numbers[b]);
  const places = order.map(i => (numeric ? numbers[i] : i)),
    labels = order.map(i => plain(values[i]));
  const log = numeric && places[0] > 0 && places[places.length - 1] / places[0] >= 50;
  const ticks = !numeric || (log && few) ? { tickvals: places, ticktext: labels } : {};
  const range = numeric ? {} : { range: [-0.5, values.length - 0.5], showgrid: false };
  return { numeric, order, places, labels, title: parameterTitle(name), settings: { type: log ? 'log' : 'linear', ...ticks, ...range } };
}

/**
 * For each series a curve in a band along numbers, or points with bars along names.
 * @param {Slice} slice
 * @param {number[]} shown
 * @param {string} y
 * @param {(series: number, values: Record<number, number>) => Interval | null | undefined} interval
 * @param {(series: number, values: Record<number, number>) => string | undefined} verdict Chooses a point's mark.
 * @returns {Figure}
 */
function intervalFigure(slice, shown, y, interval, verdict = () => undefined) {
  const names = slice.seriesNames,
    dimension = slice.study.dimensions[slice.along];
  const axis = axisOf(dimension ?? { name: capitalised(slice.seriesKind), values: shown.map(series => names[series]), swept: false });
  const traces = shown.flatMap((series, position) => {
    const { colour, symbol, dash } = seriesStyle(series),
      legendgroup = `${series}`;
    const points = (dimension ? axis.order : [0]).map(value => ({ [slice.along]: value })),
      intervals = points.map(point => interval(series, point));
    const marks = points.map(point => ({ fail: 'x', unproven: 'diamond-open' })[verdict(series, point) ?? '']);
    const [mean, low, high] = [0, 1, 2].map(part => intervals.map(values => values?.[part] ?? null));
    const dodge = axis.numeric ? 0 : (0.6 * (position + 0.5)) / shown.length - 0.3;
    const x = dimension ? axis.places.map(place => place + dodge) : [position];
    const curve = {
      ...line(names[series], x, mean, { colour, dash }),
      legendgroup,
      marker: {
        color: colour,
        opacity: 1,
        symbol: marks.map(mark => mark ?? symbol),
        size: marks.map(mark => (mark ? 11 : 7)),
        line: { color: colour, width: marks.map(mark => (mark?.endsWith('open') ? 2 : 0)) },
      },
      hoverinfo: 'text+name',
      text: intervals.map(values => intervalText(values)),
    };
    if (axis.numeric)
      return [
        { ...band('', x, low, high, colour), legendgroup, showlegend: false },
        { ...curve, mode: 'lines+markers' },
      ];
    /** @param {(number | null)[]} ends */
    const reach = ends => ends.map((end, i) => (end == null ? 0 : Math.abs(end - (mean[i] ?? end))));
    const bars = { array: reach(high), arrayminus: reach(low), color: colour, thickness: 1.5, visible: high.some(end => end != null) };
    return [{ ...curve, mode: 'markers', error_y: bars }];
  });
  return { traces, x: axis.title, y, xaxis: axis.settings };
}

/** @param {Interval | Group['estimates'][0] | undefined} interval */
function intervalText(interval) {
  if (!interval) return '–';
  return interval[1] == null ? rounded(interval[0]) : `${rounded(interval[0])} (${rounded(interval[1])} to ${rounded(interval[2])})`;
}

/** @param {Slice} slice */
function showCurves(slice) {
  const { criteria, metrics, higherIsBetter, groups } = slice.study;
  /** @type {(title: string, explanation: string, percentile: number | null, part: (estimate: Estimate) => Interval) => HTMLElement} */
  const curves = (title, explanation, percentile, part) => {
    const criterion = criteria.find(one => one.metric === metrics[slice.metric] && one.percentile === percentile);
    const figure = () => ({
      ...intervalFigure(slice, slice.allSeries, slice.metricTitle, (series, values) => {
        const estimate = slice.group(series, values)?.estimates[slice.metric];
        return estimate && part(estimate);
      }),
      layout: criterion && limitLayout(criterion, 'y'),
    });
    return chart(title, explanation + slice.held(slice.along), figure, { height: 310 });
  };
  // A requirement's own charts have the distribution of its metric.
  const hasDistribution = () =>
    groups.some(group => (group.quantiles[slice.metric]?.length ?? 0) > 1) && !criteria.some(one => one.metric === metrics[slice.metric]);
  section(
    'Curves',
    '',
    slice.live('choosers', () => [hasDistribution() && slice.along >= 0 && valueChooser(slice, slice.along, 'Distribution at')]),
    slice.live('grid thirds', () => [
      curves(`Mean ${slice.metricTitle}`, 'With its 95% confidence interval.', null, ([mean, low, high]) => [mean, low, high]),
      higherIsBetter[slice.metric]
        ? curves(`5th percentile of ${slice.metricTitle}`, 'One run in twenty is lower.', 5, estimate => [estimate[7], null, null])
        : curves(`95th percentile of ${slice.metricTitle}`, 'One run in twenty is higher.', 95, estimate => [estimate[4], null, null]),
      hasDistribution() && distributionChart(slice, metrics[slice.metric]),
    ]),
  );
}
