// @ts-check
// The paired differences between trackers, rigs or cases.

/** @param {Slice} slice */
function showComparisons(slice) {
  const { trackers, dimensions } = slice.study;
  if (trackers.length < 2 && !dimensions.some(dimension => dimension.compared)) return;
  /** @param {Interval | undefined} difference */
  const finding = difference =>
    difference?.[1] == null ? '' : difference[1] > 0 ? '▲ higher' : (difference[2] ?? 0) < 0 ? '▼ lower' : 'no clear difference';
  slice.sectionWhile(
    () => slice.allSeries.length > 1,
    'Paired comparisons',
    'All have the same seeds and the same truth, so the difference is taken seed by seed. It is real where its interval excludes zero.',
    slice.live('choosers', () => [chooser('Against', slice.seriesNames, baseline => slice.choose({ baseline }), slice.baseline)]),
    slice.live('grid', () => {
      const { seriesNames: names, seriesKind: kind } = slice,
        others = slice.allSeries.filter(i => i !== slice.baseline),
        dimension = dimensions[slice.along];
      if (others.length === 0) return [];
      const figure = () => ({
        ...intervalFigure(slice, others, `Difference in ${slice.metricTitle}`, (series, values) => slice.difference(series, values)),
        layout: { showlegend: true, shapes: [level(0)] },
      });
      const rows = others.flatMap(series =>
        (dimension?.values ?? ['']).map((value, i) => {
          const difference = slice.difference(series, { [slice.along]: i });
          return [names[series], ...(dimension ? [value] : []), intervalText(difference), finding(difference)];
        }),
      );
      return [
        chart(`Each ${kind} less ${names[slice.baseline]}`, `With 95% confidence intervals.${slice.held(slice.along)}`, figure, {
          height: 310,
        }),
        table([capitalised(kind), ...(dimension ? [dimension.name] : []), '#Difference (95%)', 'Finding'], rows, 8),
      ];
    }),
  );
}
