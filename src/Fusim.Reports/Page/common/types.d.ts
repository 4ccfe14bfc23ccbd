/** The part of plotly.js that the pages use. */
declare const Plotly: {
  react(plot: HTMLElement, traces: Trace[], layout: object, config: object): Promise<unknown>;
  downloadImage(plot: HTMLElement, options: object): Promise<string>;
};

type Trace = Record<string, unknown>;

interface Figure {
  traces: Trace[];
  /** Axis titles, with units. */
  x: string;
  y: string;
  xaxis?: object;
  yaxis?: object;
  layout?: object;
}

interface Heading {
  title: string;
  description: string;
  facts: string[];
  notes: string[];
}

/** The ego's footprint, and its middle in the ego's frame. */
interface EgoBox {
  length: number;
  width: number;
  x: number;
  y: number;
}

type Child = Node | string | null | false | undefined;
