// @ts-check
// The drop-down lists that choose the slice.

/** @param {Slice} slice */
function showChoosers(slice) {
  const { dimensions, metrics, trackers } = slice.study,
    comparable = [-1, ...[...dimensions.keys()].filter(i => dimensions[i].compared)];
  /** @type {(label: string, key: 'by' | 'along' | 'up', among: number[]) => HTMLElement} */
  const dimensionChooser = (label, key, among) => {
    const names = among.map(i => dimensions[i]?.name ?? 'tracker');
    return chooser(label, names, index => slice.choose({ [key]: among[index] }), among.indexOf(slice[key]));
  };
  const bar = slice.live('choosers', () => [
    chooser('Metric', metrics.map(metricTitle), metric => slice.choose({ metric }), slice.metric),
    comparable.length > 1 && dimensionChooser('Compare by', 'by', comparable),
    slice.free.length > 1 && dimensionChooser('Along', 'along', slice.free),
    slice.free.length > 2 && dimensionChooser('Heat maps up', 'up', slice.free),
    slice.by >= 0 && trackers.length > 1 && chooser('tracker', trackers, tracker => slice.choose({ tracker }), slice.tracker),
    ...slice.free.map(dimension => dimension !== slice.along && valueChooser(slice, dimension)),
  ]);
  byId('sections').before(Object.assign(bar, { id: 'slice' }));
}

/**
 * @param {Slice} slice
 * @param {number} dimension
 */
function valueChooser(slice, dimension, prefix = '') {
  const { name, values } = slice.study.dimensions[dimension];
  return chooser(
    `${prefix} ${name}`.trim(),
    values,
    value => slice.choose({ at: slice.at.map((old, i) => (i === dimension ? value : old)) }),
    slice.at[dimension],
  );
}
