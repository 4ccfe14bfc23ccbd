// @ts-check

document.addEventListener('DOMContentLoaded', () => {
  const run = new Run(withChosenTracker(pageData())),
    player = new Player(run),
    view = new View(player);
  showHeading(run.data);
  showHeadline(run);
  startLayers(player);
  startConfidence(player);
  startControls(player, view);
  const labels = startMap(player, view);
  startDashboard(player);
  startSideChart(player);
  const cameraLabels = startCameraView(player);
  startTimeline(player);
  startInspector(player);
  startEventList(player);
  showComparison(player);
  showMetrics(player);
  showSafety(player);
  showObjectPlots(player);
  showSensors(player);
  // For scripts that drive the page, such as the one that takes its picture.
  Object.assign(window, { replay: { player, view, labels, cameraLabels } });
});
