/** What CoveragePage.cs writes. Places are in the ego's frame, in metres. */
interface CoverageData extends Heading {
  /** Absent for a rig that stands. */
  egoBox?: EgoBox;
  sensors: {
    id: string;
    type: string;
    mount: { x: number; y: number };
    /** The outline of its view. */
    x: number[];
    y: number[];
    area: number;
    alone: number;
    overlaps: string[];
  }[];
  /** The distinct sets of sensors that see a place, as indices. */
  sets: number[][];
  maps: CoverageMap[];
  rings: { distance: number; seen: number; overlap: number; blind: string }[];
}

interface CoverageMap {
  /** Half the side of the square. */
  reach: number;
  middle: { x: number; y: number };
  /** From the right side to the left. Each has a set, the number of cells in a row that have it, a set... from back to front. */
  rows: number[][];
}
