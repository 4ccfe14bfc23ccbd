// @ts-check
// Which part of a study the charts show: a metric, the dimensions on the axes, and one value of each other dimension.

/**
 * A swept path with its unit, where its name tells it.
 * @param {string} path
 */
function parameterTitle(path) {
  /** @type {[RegExp, string][]} */
  const units = [
    [/Deg$/, '°'],
    [/Hz$/, 'Hz'],
    [/Kph$/, 'km/h'],
    [/\.bearing$/, 'rad'],
    [/sigma\.[uv]$/, 'px'],
    [/(\.rangeRate|\.v[xy]|[sS]peed)$/, 'm/s'],
    [/(latency|[jJ]itter|clockOffset|duration|Seconds|\.time|\.start|\.end|\.ramp|\.phase)$/, 's'],
    [/\.([xyz]|range|lateral|longitudinal|length|width)$/, 'm'],
  ];
  const unit = units.find(([pattern]) => pattern.test(path))?.[1];
  return unit ? `${path} (${unit})` : path;
}

class Slice {
  /** @param {StudyData} study */
  constructor(study) {
    this.study = study;
    this.groups = new Map(study.groups.map(group => [`${group.tracker}/${group.at}`, group]));
    /** The dimension whose values are the series, such as the rigs; -1 where the trackers are. */
    this.by = study.trackers.length > 1 ? -1 : study.dimensions.findIndex(dimension => dimension.compared);
    /** The dimension along the curves, and the one up the heat maps; -1 where the study has too few. */
    this.along = this.free[0] ?? -1;
    this.up = this.free[1] ?? -1;
    /** The one that is shown while the series are not trackers. */
    this.tracker = 0;
    this.at = study.dimensions.map(() => 0);
    if (this.along >= 0) this.at[this.along] = this.nearestToALimit();
    this.metric = 0;
    this.baseline = 0;
    /** @type {(() => void)[]} */
    this.listeners = [];
  }

  /** The dimensions that can lie on an axis, the swept ones first. */
  get free() {
    const { dimensions } = this.study;
    return [...dimensions.keys()].filter(i => i !== this.by).sort((a, b) => Number(dimensions[b].swept) - Number(dimensions[a].swept));
  }

  /** The value along the curves at which the first requirement is nearest to its limit, which is where its distribution tells most. */
  nearestToALimit() {
    /** @param {Group} group */
    const distance = ({ checks }) => Math.abs((checks[0]?.value ?? Infinity) - (this.study.criteria[0]?.limit ?? 0));
    const shown = this.study.groups.filter(group => this.free.every(i => i === this.along || group.at[i] === 0));
    return shown.reduce((best, group) => (distance(group) < distance(best) ? group : best), shown[0])?.at[this.along] ?? 0;
  }

  /** What the series are: tracker, rig or case. */
  get seriesKind() {
    return this.study.dimensions[this.by]?.name ?? 'tracker';
  }

  get seriesNames() {
    return this.study.dimensions[this.by]?.values ?? this.study.trackers;
  }

  get allSeries() {
    return [...this.seriesNames.keys()];
  }

  get metricTitle() {
    return metricTitle(this.study.metrics[this.metric]);
  }

  /**
   * A series' group at the chosen values, but for those given.
   * @param {number} series
   * @param {Record<number, number>} values By dimension.
   */
  group(series, values = {}) {
    const at = this.at.map((chosen, dimension) => (dimension === this.by ? series : (values[dimension] ?? chosen)));
    return this.groups.get(`${this.by < 0 ? series : this.tracker}/${at}`);
  }

  /**
   * A series less the baseline. Only later less earlier is stored; the reverse is its mirror.
   * @param {number} series
   * @param {Record<number, number>} values
   * @returns {Interval | undefined}
   */
  difference(series, values = {}) {
    const later = this.group(Math.max(series, this.baseline), values);
    const stored = (this.by < 0 ? later?.differences : later?.differencesAlong[this.by])?.[Math.min(series, this.baseline)]?.[this.metric];
    if (!stored) return undefined;
    const [mean, low, high] = stored;
    return series > this.baseline ? stored : [-mean, high && -high, low && -low];
  }

  /**
   * The values that are held, in words.
   * @param {number[]} free The dimensions that are not.
   */
  held(...free) {
    const { dimensions, trackers } = this.study;
    const values = this.free.flatMap(i => (free.includes(i) ? [] : [`${dimensions[i].name} = ${dimensions[i].values[this.at[i]]}`]));
    if (this.by >= 0 && trackers.length > 1) values.push(`tracker = ${trackers[this.tracker]}`);
    return values.length ? ` At ${values.join(', ')}.` : '';
  }

  /**
   * An element that is filled anew whenever the slice changes.
   * @param {string} className
   * @param {() => Child[]} content
   */
  live(className, content) {
    const parent = element('div', { className }, ...content());
    this.listeners.push(() => {
      // A list that is replaced must keep the keyboard's focus.
      const focused = [...parent.querySelectorAll('select')].findIndex(list => list === document.activeElement);
      fill(parent, ...content())
        .querySelectorAll('select')
        [focused]?.focus();
    });
    return parent;
  }

  /**
   * A section that is there only while the slice has something for it.
   * @param {() => boolean} isShown
   * @param {Parameters<typeof section>} parts
   */
  sectionWhile(isShown, ...parts) {
    section(...parts);
    const added = /** @type {HTMLElement[]} */ ([byId('sections').lastChild, byId('links').lastChild]);
    const update = () => added.forEach(part => (part.hidden = !isShown()));
    this.listeners.push(update);
    update();
  }

  /** @param {Partial<Pick<Slice, 'by' | 'tracker' | 'along' | 'up' | 'metric' | 'baseline' | 'at'>>} choice */
  choose(choice) {
    if (choice.along === this.up) this.up = this.along;
    if (choice.up === this.along) this.along = this.up;
    Object.assign(this, choice);
    if (choice.by != null) Object.assign(this, { along: this.free[0] ?? -1, up: this.free[1] ?? -1, baseline: 0 });
    this.listeners.forEach(changed => changed());
  }
}
