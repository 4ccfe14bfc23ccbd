// @ts-check
// The drivers of the error, the runs to look at, and every group's figures.

/** @param {Slice} slice */
function showDrivers(slice) {
  const { groups, metrics } = slice.study,
    metric = metricTitle(metrics[0]);
  if (!groups.some(group => group.drivers.length)) return;
  section(
    'Drivers',
    'The share of the variance that each drawn parameter explains alone. ▲: the metric rises with it. ▼: it falls.',
    slice.live('choosers', () => [slice.along >= 0 && valueChooser(slice, slice.along)]),
    slice.live('grid', () =>
      slice.seriesNames.map((name, series) => {
        const drivers = [...(slice.group(series)?.drivers ?? [])].reverse();
        return chart(
          `Drivers of ${name}`,
          slice.held(),
          () => ({
            traces: [
              {
                type: 'bar',
                orientation: 'h',
                x: drivers.map(({ share }) => 100 * share),
                y: drivers.map(({ parameter }) => plain(parameter)),
                text: drivers.map(({ share, correlation }) => `${correlation > 0 ? '▲' : '▼'} ${fixed(100 * share, 0)}%`),
                hoverinfo: 'x',
                marker: { color: seriesStyle(series).colour },
              },
            ],
            x: `Variance of ${metric} explained (%)`,
            y: '',
            xaxis: { range: [0, 100] },
            yaxis: { type: 'category', ticksuffix: ' ' },
            layout: { margin: { t: 10, r: 16, b: 44 } },
          }),
          { height: 80 + 30 * drivers.length },
        );
      }),
    ),
  );
}

/** @param {string} command */
function copyable(command) {
  const code = element('code', {}, command);
  const copy = async () => {
    getSelection()?.selectAllChildren(code);
    button.textContent = await (navigator.clipboard?.writeText(command) ?? Promise.reject()).then(
      () => 'Copied',
      () => 'Selected',
    );
  };
  const button = element('button', { className: 'small', onclick: copy }, 'Copy');
  return element('div', { className: 'command' }, code, button);
}

/** @param {StudyData} study */
function showRuns({ metrics, worstRuns, failedRuns, failedRunCount }) {
  if (worstRuns.length) {
    section(
      'Worst runs',
      'Each command repeats its run exactly, and writes its replay.',
      table(
        ['Run', '#Seed', `#${metricTitle(metrics[0])}`, 'Command'],
        worstRuns.map(run => [run.group, run.seed, rounded(run.value), copyable(run.command)]),
        10,
      ),
    );
  }
  if (failedRuns.length) {
    section(
      'Failed runs',
      `${counted(failedRunCount, 'run')} ended in an error and count in no mean. runs.csv lists them all.`,
      table(
        ['Run', '#Seed', 'Error', 'Command'],
        failedRuns.map(run => [run.group, run.seed, run.error, copyable(run.command)]),
        10,
      ),
    );
  }
}

/** @param {Slice} slice */
function showGroups(slice) {
  const { groups, dimensions, trackers } = slice.study;
  section(
    'All figures',
    'NEES is held against the chi-square band of a consistent tracker.',
    slice.live('stack', () => [
      table(
        [
          'Tracker',
          ...dimensions.map(({ name }) => name),
          `#Mean ${slice.metricTitle} (95%)`,
          '#Lowest',
          '#Median',
          '#95th percentile',
          '#Highest',
          '#Runs',
          'NEES (band)',
        ],
        groups.map(({ tracker, at, estimates: { [slice.metric]: estimate }, nees }) => [
          trackers[tracker],
          ...dimensions.map(({ values }, i) => values[at[i]]),
          intervalText(estimate),
          ...[8, 3, 4, 5, 6].map(part => rounded(estimate?.[part])),
          nees ? `${intervalText([nees.mean, nees.low, nees.high])}: ${nees.verdict}` : '–',
        ]),
      ),
    ]),
  );
}
