// @ts-check

document.addEventListener('DOMContentLoaded', () => {
  /** @type {StudyData} */
  const study = pageData();
  const slice = new Slice(study);
  showHeading(study);
  showVerdict(study);
  showChoosers(slice);
  showCurves(slice);
  showHeatMaps(slice);
  showComparisons(slice);
  showRequirements(study);
  showBreakingPoints(study);
  showDrivers(slice);
  showRuns(study);
  showGroups(slice);
});
