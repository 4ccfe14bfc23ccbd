// @ts-check
// The sensors' health: faults, NIS and estimated mount errors.

/** @param {Player} player */
function showSensors(player) {
  const { sensors, faults, injectedFaults } = player.run.data;
  /** @param {keyof SensorView['series']} key */
  const curves = key => sensors.map(({ id, series }, index) => line(id, series.time, series[key], sensorStyle(index)));
  const nis = timeChart(
    player,
    'NIS',
    'For each measured value, so 1 is consistent. It needs no truth.',
    'NIS / dimension (no unit)',
    () => ({ traces: curves('nis'), yaxis: { rangemode: 'tozero' }, layout: { showlegend: true, shapes: [level(1)] } }),
  );
  /** @type {(key: 'x' | 'y' | 'yawDeg', name: string, unit: string) => HTMLElement} */
  const mount = (key, name, unit) =>
    timeChart(
      player,
      `Mount error in ${name}`,
      "The tracker's estimate of the true mount less the stated one.",
      `Error in ${name} (${unit})`,
      () => ({ traces: curves(key) }),
    );
  const estimated = sensors.some(({ series: { x, y, yawDeg } }) => [x, y, yawDeg].some(values => values.some(Boolean)));

  /** @param {number} time */
  const moment = time => {
    const onclick = () => (player.seek(time), byId('top').scrollIntoView());
    return element('button', { className: 'link', onclick }, fixed(time, 1));
  };
  const raised = faults.length ? `${counted(faults.length, 'fault')} raised.` : 'No fault was raised.';
  section(
    'Sensors',
    raised + (estimated ? '' : ' No mount error was estimated.'),
    faults.length > 0 &&
      table(
        ['Fault', '#Raised (s)', '#Cleared (s)', 'Evidence', 'What to do'],
        faults.map(fault => [
          faultTitle(fault),
          moment(fault.time),
          fault.cleared == null ? '–' : moment(fault.cleared),
          fault.evidence,
          fault.action,
        ]),
      ),
    injectedFaults.length > 0 &&
      table(
        ['Simulated fault', '#Began (s)', '#Time to detect (s)', 'Blame'],
        injectedFaults.map(({ sensor, kind, time, timeToDetect, rightBlame }) => [
          `${sensor}: ${kind}`,
          moment(time),
          rounded(timeToDetect),
          rightBlame ? 'right' : timeToDetect == null ? 'not caught' : 'wrong or in doubt',
        ]),
      ),
    element(
      'div',
      { className: 'grid' },
      sensors.some(sensor => sensor.matchCount > 0) && nis,
      ...(estimated ? [mount('yawDeg', 'yaw', '°'), mount('x', 'x', 'm'), mount('y', 'y', 'm')] : []),
    ),
    sensorTable(sensors),
  );
}

/** @param {SensorView[]} sensors */
function sensorTable(sensors) {
  const hasClocks = sensors.some(sensor => sensor.clockOffset != null);
  /** @param {SensorView} sensor */
  const clock = ({ clockOffset, clockOffsetSigma: sigma }) =>
    clockOffset == null ? '–' : fixed(1000 * clockOffset, 1) + (sigma == null ? '' : ` ± ${fixed(1000 * sigma, 1)}`);
  const figures = ['#Rate (Hz)', '#Range (m)', '#Width of view (°)', '#Scans', '#Detections a scan', '#Matched (%)', '#Mean NIS'];
  return table(
    ['Sensor', 'Type', ...figures, ...(hasClocks ? ['#Clock ahead (ms)'] : [])],
    sensors.map(sensor => {
      const { id, type, rateHz, range, left, right, scanCount, detectionCount, matchCount, meanNis } = sensor;
      return [
        id,
        type,
        ...[rateHz, range, Math.round(((left - right) * 180) / Math.PI), scanCount].map(rounded),
        ...[detectionCount / scanCount, (100 * matchCount) / detectionCount, meanNis].map(rounded),
        ...(hasClocks ? [clock(sensor)] : []),
      ];
    }),
  );
}
