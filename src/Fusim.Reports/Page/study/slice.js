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
    const order = study.dimensions.map((_, i) => i).sort((a, b) => Number(study.dimensions[b].swept) - Number(study.dimensions[a].swept));
    /** The dimension along the curves, and the one up the heat maps; -1 where the study has too few. */
    this.along = order[0] ?? -1;
    this.up = order[1] ?? -1;
    this.at = study.dimensions.map(() => 0);
    this.metric = 0;
    this.baseline = 0;
    /** @type {(() => void)[]} */
    this.listeners = [];
  }

  get metricTitle() {
    return metricTitle(this.study.metrics[this.metric]);
  }

  /**
   * A tracker's group at the chosen values, but for those given.
   * @param {number} tracker
   * @param {Record<number, number>} values By dimension.
   */
  group(tracker, values = {}) {
    return this.groups.get(`${tracker}/${this.at.map((chosen, dimension) => values[dimension] ?? chosen)}`);
  }

  /**
   * A tracker less the baseline. Only later less earlier is stored; the reverse is its mirror.
   * @param {number} tracker
   * @param {Record<number, number>} values
   * @returns {Interval | undefined}
   */
  difference(tracker, values = {}) {
    const stored = this.group(Math.max(tracker, this.baseline), values)?.differences[Math.min(tracker, this.baseline)]?.[this.metric];
    if (!stored) return undefined;
    const [mean, low, high] = stored;
    return tracker > this.baseline ? stored : [-mean, high && -high, low && -low];
  }

  /**
   * The values that are held, in words.
   * @param {number[]} free The dimensions that are not.
   */
  held(...free) {
    const values = this.study.dimensions.flatMap(({ name, values }, i) => (free.includes(i) ? [] : [`${name} = ${values[this.at[i]]}`]));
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

  /** @param {Partial<Pick<Slice, 'along' | 'up' | 'metric' | 'baseline' | 'at'>>} choice */
  choose(choice) {
    if (choice.along === this.up) this.up = this.along;
    if (choice.up === this.along) this.along = this.up;
    Object.assign(this, choice);
    this.listeners.forEach(changed => changed());
  }
}

/** @param {Slice} slice */
function showChoosers(slice) {
  const { dimensions, metrics } = slice.study,
    names = dimensions.map(dimension => dimension.name);
  const bar = slice.live('choosers', () => [
    chooser('Metric', metrics.map(metricTitle), metric => slice.choose({ metric }), slice.metric),
    names.length > 1 && chooser('Along', names, along => slice.choose({ along }), slice.along),
    names.length > 2 && chooser('Heat maps up', names, up => slice.choose({ up }), slice.up),
    ...names.map((_, dimension) => dimension !== slice.along && valueChooser(slice, dimension)),
  ]);
  byId('sections').before(Object.assign(bar, { id: 'slice' }));
}

/**
 * @param {Slice} slice
 * @param {number} dimension
 */
function valueChooser(slice, dimension) {
  const { name, values } = slice.study.dimensions[dimension];
  return chooser(
    name,
    values,
    value => slice.choose({ at: slice.at.map((old, i) => (i === dimension ? value : old)) }),
    slice.at[dimension],
  );
}
