type Pen = CanvasRenderingContext2D;

interface Point {
  x: number;
  y: number;
}
interface Pose extends Point {
  yaw: number;
}

interface EgoState extends Pose {
  speed: number;
}

/** What RunPage.cs writes. Places are in the world frame, in metres; times in seconds; angles in radians. */
interface RunData extends Heading {
  tracker: string;
  /** A second tracker on the same drive. As stored, it lacks the scenery and the scans. */
  rival?: RunData;
  hasTruth: boolean;
  hasEgo: boolean;
  /** Seconds between the tracker's outputs. */
  period: number;
  egoBox: EgoBox;
  /** The radius of the truth about the ego, if it has one. */
  region: number | null;
  /** The objects' safety figures, the nearest first. The time is that of the closest approach. */
  encounters: ({ id: string; time: number; closestApproach: number } & Record<string, any>)[];
  sensors: SensorView[];
  scenery: Scenery[];
  trackColumns: string[];
  truthColumns: string[];
  frames: { time: number; ego: number[]; tracks: unknown[][]; truth: unknown[][] }[];
  /** The ids of objects and the classes, which rows give as indices. */
  names: string[];
  /** The distinct sets of sensors that fed a track, as indices. */
  feeds: number[][];
  scans: ScanView[];
  /** In order of time. */
  events: RunEvent[];
  /** Before any were left out. */
  eventCounts: Partial<Record<RunEvent['kind'], number>>;
  faults: Fault[];
  injectedFaults: { sensor: string; kind: string; time: number; timeToDetect: number | null; rightBlame: boolean }[];
  /** Means over equal spans of every frame, thinned or not. */
  series: Record<'time' | 'tracks' | 'objects' | 'localisation' | 'missed' | 'falseTracks' | 'nees' | 'neesSamples', number[]>;
  metrics: Record<string, number | null>;
  /** Of the tracks, in rising order, where there is no truth. */
  lifetimes: number[];
  targets: Record<string, any>[];
}

interface SensorView extends Pose {
  id: string;
  type: string;
  rateHz: number;
  range: number | null;
  /** The bearings of the view's edges. */
  left: number;
  right: number;
  lens?: Lens;
  /** Seconds that its stamps are ahead beyond what the rig states, as the tracker estimates it. */
  clockOffset: number | null;
  clockOffsetSigma: number | null;
  scanCount: number;
  detectionCount: number;
  /** Absent for a user's own tracker. */
  matchCount: number;
  meanNis: number | null;
  /** NIS, and the estimated mount error. */
  series: Record<'time' | 'nis' | 'x' | 'y' | 'yawDeg', number[]>;
}

/** A camera's intrinsics, its height, its pitch and its roll. */
type Lens = Record<'fx' | 'fy' | 'cx' | 'cy' | 'width' | 'height' | 'z' | 'pitch' | 'roll', number> & { distortion?: Distortion };

/** OpenCV's k1 to k4, and p1 and p2. The lens takes in nothing beyond the widest radius, or a fisheye's widest angle. */
interface Distortion {
  fisheye: boolean;
  radial: number[];
  tangential: number[];
  widest: number;
}

/** A point along a camera's axes. */
type Ray = Record<'depth' | 'right' | 'down', number>;

interface Area extends Point {
  width: number;
  height: number;
}

interface LabelRequest {
  /** The same from frame to frame. */
  key: string;
  text: string;
  at: Point;
  colour: string;
  opacity?: number;
  /** Pixels to keep from its mark. */
  clearance: number;
  above: boolean;
  /** Where there is no room for all, the higher is drawn. */
  urgency: number;
}

interface Curve {
  name: string;
  colour: string;
  times: number[];
  values: (number | null | undefined)[];
}

interface Scenery {
  kind: 'road-edge' | 'lane-line' | 'solid-line' | 'guard-rail' | 'obstacle';
  x: number[];
  y: number[];
}

/** The points are x, y, x, y... */
interface ScanView {
  sensor: number;
  time: number;
  points: number[];
  /** For each detection of a camera: u, v, and the left, top, right and bottom of its box. */
  pixels?: (number | null)[];
}

interface Fault {
  sensor: string;
  kind: string;
  time: number;
  cleared?: number;
  evidence: string;
  action: string;
  ambiguousWith?: string;
}

interface Choice {
  track?: number;
  object?: string;
}

interface RunEvent extends Choice {
  kind: 'switch' | 'miss' | 'false-track' | 'start' | 'stop' | 'fault';
  time: number;
  end: number;
  text: string;
  place?: Point;
}

interface State extends Pose {
  id: string | number;
  time: number;
  frame: number;
  /** Null where the truth has no velocity. */
  vx: number;
  vy: number;
  length?: number;
  width?: number;
  height?: number;
  class?: string;
  /** An ignored object, or a track on one or outside the region. */
  unscored?: boolean;
  /** The same track or object in the next frame. */
  next?: State;
}

interface TrackState extends State {
  id: number;
  varX: number;
  covXY: number;
  varY: number;
  confidence: number;
  feed: number;
  object?: string;
}
interface TruthState extends State {
  id: string;
  occluded?: boolean;
  track?: number;
}
interface Frame {
  time: number;
  ego: EgoState;
  tracks: TrackState[];
  truth: TruthState[];
}
interface Sample {
  time: number;
  ego: Pose;
  truth?: TruthState;
  track?: TrackState;
}
