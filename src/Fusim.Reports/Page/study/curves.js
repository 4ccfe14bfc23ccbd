// @ts-check
// A metric along one dimension for each tracker, and the paired differences between trackers.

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
 * One series for each tracker: a curve in a band along numbers, or points with bars along names.
 * @param {Slice} slice
 * @param {number[]} trackers
 * @param {string} y
 * @param {(tracker: number, values: Record<number, number>) => Interval | null | undefined} interval
 * @returns {Figure}
 */
function intervalFigure(slice, trackers, y, interval) {
  const names = slice.study.trackers,
    dimension = slice.study.dimensions[slice.along];
  const axis = axisOf(dimension ?? { name: 'Tracker', values: trackers.map(tracker => names[tracker]), swept: false });
  const traces = trackers.flatMap((tracker, position) => {
    const { colour, symbol, dash } = seriesStyle(tracker),
      legendgroup = `${tracker}`;
    const intervals = (dimension ? axis.order : [0]).map(value => interval(tracker, { [slice.along]: value }));
    const [mean, low, high] = [0, 1, 2].map(part => intervals.map(values => values?.[part] ?? null));
    const dodge = axis.numeric ? 0 : (0.6 * (position + 0.5)) / trackers.length - 0.3;
    const x = dimension ? axis.places.map(place => place + dodge) : [position];
    const curve = {
      ...line(names[tracker], x, mean, { colour, dash }),
      legendgroup,
      marker: { color: colour, symbol, size: 7 },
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
  const trackers = slice.study.trackers.map((_, i) => i);
  /** @type {(title: string, explanation: string, part: (estimate: NonNullable<Group['estimates'][0]>) => Interval) => HTMLElement} */
  const curves = (title, explanation, part) =>
    chart(
      title,
      explanation + slice.held(slice.along),
      () =>
        intervalFigure(slice, trackers, slice.metricTitle, (tracker, values) => {
          const estimate = slice.group(tracker, values)?.estimates[slice.metric];
          return estimate && part(estimate);
        }),
      { height: 310 },
    );
  section(
    'Curves',
    '',
    slice.live('grid', () => [
      curves(`Mean ${slice.metricTitle}`, 'With its 95% confidence interval.', ([mean, low, high]) => [mean, low, high]),
      curves(`95th percentile of ${slice.metricTitle}`, 'One run in twenty is higher.', estimate => [estimate[4], null, null]),
    ]),
  );
}

/** @param {Slice} slice */
function showComparisons(slice) {
  const { trackers, dimensions } = slice.study;
  if (trackers.length < 2) return;
  /** @param {Interval | undefined} difference */
  const finding = difference =>
    difference?.[1] == null ? '' : difference[1] > 0 ? '▲ higher' : (difference[2] ?? 0) < 0 ? '▼ lower' : 'no clear difference';
  section(
    'Paired comparisons',
    'Trackers see the same scans, so the difference is taken seed by seed. It is real where its interval excludes zero.',
    element(
      'div',
      { className: 'choosers' },
      chooser('Against', trackers, baseline => slice.choose({ baseline })),
    ),
    slice.live('grid', () => {
      const others = trackers.map((_, i) => i).filter(i => i !== slice.baseline),
        dimension = dimensions[slice.along];
      const figure = () => ({
        ...intervalFigure(slice, others, `Difference in ${slice.metricTitle}`, (tracker, values) => slice.difference(tracker, values)),
        layout: { showlegend: true, shapes: [level(0)] },
      });
      const rows = others.flatMap(tracker =>
        (dimension?.values ?? ['']).map((value, i) => {
          const difference = slice.difference(tracker, { [slice.along]: i });
          return [trackers[tracker], ...(dimension ? [value] : []), intervalText(difference), finding(difference)];
        }),
      );
      return [
        chart(`Each tracker less ${trackers[slice.baseline]}`, `With 95% confidence intervals.${slice.held(slice.along)}`, figure, {
          height: 310,
        }),
        table(['Tracker', ...(dimension ? [dimension.name] : []), '#Difference (95%)', 'Finding'], rows, 8),
      ];
    }),
  );
}
