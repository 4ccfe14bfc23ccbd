/** What StudyPage.cs writes. */
interface StudyData extends Heading {
  /** The first is the study's own. */
  metrics: string[];
  /** By metric. */
  higherIsBetter: boolean[];
  trackers: string[];
  /** The requirements, each once. */
  criteria: Criterion[];
  /** What varies besides the tracker: scenario, sensor subset and swept paths. */
  dimensions: Dimension[];
  groups: Group[];
  requirements: ({ name: string; statement: string; group: string } & Evidence)[];
  /** Before any were left out. */
  verdicts: Record<Evidence['verdict'], number>;
  breakingPoints: BreakingPoint[];
  worstRuns: NamedRun[];
  failedRuns: NamedRun[];
  failedRunCount: number;
}

interface Dimension {
  name: string;
  values: string[];
  swept: boolean;
  /** Whether there are paired differences between its values: the rigs, or the cases. */
  compared?: boolean;
}

/** A mean with the ends of its 95% interval, which need two runs. */
type Interval = [mean: number, low: number | null, high: number | null];

type Estimate = [...Interval, median: number, p95: number, max: number, count: number, p5: number, min: number];

interface Criterion {
  name: string;
  metric: string;
  limit: number;
  isCeiling: boolean;
  /** The percentile that must meet the limit; null for the mean. */
  percentile: number | null;
}

/** A group's figure for a criterion, in the metric's unit, with its confidence bounds where it has both. */
interface Check {
  verdict: Evidence['verdict'];
  value: number | null;
  low: number | null;
  high: number | null;
}

interface Group {
  tracker: number;
  /** An index into each dimension's values. */
  at: number[];
  /** By metric. */
  estimates: (Estimate | null)[];
  runs: number;
  /** By metric, for the study's own and its requirements': evenly spaced, from the least to the greatest. */
  quantiles: Record<number, number[]>;
  /** By criterion; null where it does not apply. */
  checks: (Check | null)[];
  /** By compared dimension, and then as differences. */
  differencesAlong: Record<number, (Interval | null)[][]>;
  /** By earlier tracker, then by metric: this tracker less that one, seed by seed. */
  differences: (Interval | null)[][];
  /** The drawn parameters that drive the study's own metric most. */
  drivers: { parameter: string; share: number; correlation: number }[];
  nees?: { mean: number; low: number; high: number; verdict: string };
}

interface Evidence {
  verdict: 'pass' | 'fail' | 'unproven';
  value: number | null;
  low: number | null;
  high: number | null;
  limit: number;
  detail: string;
}

interface BreakingPoint {
  requirement: string;
  /** The requirement's own statement. */
  measure: string;
  parameter: string;
  group: string;
  holdsTo: number | null;
  failsFrom: number | null;
  statement: string;
  probes: ({ at: number } & Evidence)[];
}

interface NamedRun {
  group: string;
  seed: string;
  value: number | null;
  error?: string;
  command: string;
}
