// @ts-check
// The drivers of the error, the runs to look at, and every group's figures.

/** @param {Slice} slice */
function showSensitivity(slice) {
  const { sensitivity, metrics } = slice.study;
  if (sensitivity.length === 0) return;
  section('Drivers', 'The share of the variance that each drawn parameter explains alone. ▲: the metric rises with it. ▼: it falls.',
    slice.live('grid', () => {
      const rows = sensitivity.filter(row => row.metric === metrics[slice.metric]), groups = [...new Set(rows.map(row => row.group))];
      const bars = groups.slice(0, MOST_CHARTS).map(group => {
        const own = rows.filter(row => row.group === group).reverse();
        return chart(group, '', () => ({
          traces: [{
            type: 'bar', orientation: 'h', x: own.map(row => 100 * row.share), y: own.map(row => plain(row.parameter)), hoverinfo: 'x',
            text: own.map(row => `${row.correlation > 0 ? '▲' : '▼'} ${fixed(100 * row.share, 0)}%`), marker: { color: COLOURS.blue },
          }],
          x: `Variance of ${slice.metricTitle} explained (%)`, y: '', xaxis: { range: [0, 100] }, yaxis: { type: 'category' },
          layout: { margin: { t: 10, r: 16, b: 44 } },
        }), { height: 80 + 30 * own.length });
      });
      const note = rows.length === 0 ? 'Not ranked for this metric.' : groups.length > MOST_CHARTS && 'summary.json has the other groups.';
      return [...bars, note && element('p', {}, note)];
    }));
}

/** @param {string} command */
function copyable(command) {
  const code = element('code', {}, command);
  const copy = async () => {
    getSelection()?.selectAllChildren(code);
    button.textContent = await (navigator.clipboard?.writeText(command) ?? Promise.reject()).then(() => 'Copied', () => 'Selected');
  };
  const button = element('button', { className: 'small', onclick: copy }, 'Copy');
  return element('div', { className: 'command' }, code, button);
}

/** @param {StudyData} study */
function showRuns({ metrics, worstRuns, failedRuns, failedRunCount }) {
  if (worstRuns.length) {
    section('Worst runs', 'Each command repeats its run exactly, and writes its replay.',
      table(['Run', '#Seed', `#${metricTitle(metrics[0])}`, 'Command'],
        worstRuns.map(run => [run.group, run.seed, rounded(run.value), copyable(run.command)]), 10));
  }
  if (failedRuns.length) {
    section('Failed runs', `${counted(failedRunCount, 'run')} ended in an error and count in no mean. runs.csv lists them all.`,
      table(['Run', '#Seed', 'Error', 'Command'], failedRuns.map(run => [run.group, run.seed, run.error, copyable(run.command)]), 10));
  }
}

/** @param {Slice} slice */
function showGroups(slice) {
  const { groups, dimensions, trackers } = slice.study;
  section('All figures', 'NEES is held against the chi-square band of a consistent tracker.', slice.live('stack', () => [
    table(
      ['Tracker', ...dimensions.map(({ name }) => name), `#Mean ${slice.metricTitle} (95%)`, '#Median', '#95th percentile', '#Highest', '#Runs', 'NEES (band)'],
      groups.map(({ tracker, at, estimates: { [slice.metric]: estimate }, nees }) => [
        trackers[tracker], ...dimensions.map(({ values }, i) => values[at[i]]), intervalText(estimate),
        ...[3, 4, 5, 6].map(part => rounded(estimate?.[part])),
        nees ? `${intervalText([nees.mean, nees.low, nees.high])}: ${nees.verdict}` : '–',
      ])),
  ]));
}
