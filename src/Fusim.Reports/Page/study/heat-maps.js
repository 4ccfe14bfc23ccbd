// @ts-check
// A metric over two dimensions: one map for each series, on one colour scale.

/** @param {Slice} slice */
function showHeatMaps(slice) {
  if (slice.study.dimensions.length < 2) return;
  slice.sectionWhile(
    () => slice.up >= 0,
    'Heat maps',
    '',
    slice.live('grid thirds', () => {
      if (slice.up < 0) return [];
      const { dimensions } = slice.study,
        x = axisOf(dimensions[slice.along]),
        y = axisOf(dimensions[slice.up]);
      const estimates = slice.allSeries.map(series =>
        y.order.map(row => x.order.map(column => slice.group(series, { [slice.along]: column, [slice.up]: row })?.estimates[slice.metric])),
      );
      const means = Float64Array.from(estimates.flat(2).flatMap(estimate => (estimate ? [estimate[0]] : []))).sort();
      // A suite has many rows, each with a name of its own, so the map grows to show them.
      const mostRows = 120,
        height = Math.max(270, 56 + 15 * Math.min(y.order.length, mostRows));
      /** @param {ReturnType<typeof axisOf>} axis */
      const cells = ({ labels }, most = 12) => {
        const tickvals = labels.map((_, i) => i).filter(i => i % Math.ceil(labels.length / most) === 0);
        return { tickvals, ticktext: tickvals.map(i => labels[i]), showgrid: false, zeroline: false, ticks: '' };
      };
      // Plotly's own labels are grey on the greys of this scale, so these are black or white.
      const roomy = x.order.length <= 8 && y.order.length <= 12,
        middle = (means[0] + means[means.length - 1]) / 2;
      /** @param {number} series */
      const figures = series =>
        (roomy ? estimates[series] : []).flatMap((row, y) =>
          row.map((estimate, x) => {
            const color = estimate && estimate[0] < middle ? 'white' : 'black';
            return { x, y, text: rounded(estimate?.[0]), showarrow: false, font: { color } };
          }),
        );
      return slice.seriesNames.map((name, series) =>
        chart(name, `Mean ${slice.metricTitle}.${slice.held(slice.along, slice.up)}`, () => ({
          traces: [
            {
              type: 'heatmap',
              colorscale: 'Cividis',
              zmin: means[0],
              zmax: means.at(-1),
              xgap: 2,
              ygap: 2,
              z: estimates[series].map(row => row.map(estimate => estimate?.[0] ?? null)),
              hovertext: estimates[series].map(row => row.map(intervalText)),
              hoverinfo: 'text',
              colorbar: { thickness: 10, outlinewidth: 0, xpad: 4, ypad: 0, title: { text: plain(slice.metricTitle), side: 'right' } },
            },
          ],
          x: x.title,
          y: y.title,
          xaxis: cells(x),
          yaxis: cells(y, mostRows),
          layout: { annotations: figures(series), margin: { l: 56, r: 8, t: 12, b: 44 } },
        }), { height }),
      );
    }),
  );
}
