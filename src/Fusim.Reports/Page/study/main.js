// @ts-check

document.addEventListener('DOMContentLoaded', () => {
  /** @type {StudyData} */
  const study = pageData();
  const slice = new Slice(study);
  showHeading(study);
  showVerdict(study);
  showChoosers(slice);
  showBreakingPoints(study);
  showRequirements(slice);
  showCurves(slice);
  showHeatMaps(slice);
  showComparisons(slice);
  showDrivers(slice);
  showRuns(study);
  showGroups(slice);
});
