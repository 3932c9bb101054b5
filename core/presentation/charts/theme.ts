export interface Theme {
  readonly text: string;
  readonly muted: string;
  readonly rule: string;
  readonly surface: string;
  /** Okabe and Ito's blue, vermilion, green, purple and orange, which colour-blind readers can tell apart. */
  readonly colours: readonly [string, string, string, string, string];
}

export const FONT: string = "'Inter Variable', system-ui, sans-serif";

export const lightTheme: Theme = {
  text: "#1c2430",
  muted: "#5b6675",
  rule: "#e4e8ee",
  surface: "#ffffff",
  colours: ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00"],
};

export const darkTheme: Theme = {
  text: "#e4e8ee",
  muted: "#9aa5b4",
  rule: "#2b333f",
  surface: "#181d25",
  colours: ["#56b4e9", "#f0884a", "#2fc59b", "#dc93bb", "#f0c23c"],
};

/** Viridis, which also reads in grey. */
export const RAMP: readonly string[] = ["#440154", "#414487", "#2a788e", "#22a884", "#7ad151", "#fde725"];

/** The ramp at a share from 0 to 1, short of its darkest and palest ends so that lines show on either theme. */
export function rampColour(share: number): string {
  const position = (0.15 + 0.72 * share) * (RAMP.length - 1);
  const [from, to] = [RAMP[Math.floor(position)], RAMP[Math.ceil(position)]];
  const channel = (hex: string, at: number): number => parseInt(hex.slice(at, at + 2), 16);
  const mixed = [1, 3, 5].map((at) =>
    Math.round(channel(from, at) + (position % 1) * (channel(to, at) - channel(from, at))),
  );
  return `rgb(${mixed.join()})`;
}

/** The colour of curve `index` among `count`: the palette while it lasts, and else the ramp. */
export function colourOf({ colours }: Theme, index: number, count: number): string {
  return count <= colours.length ? colours[index] : rampColour(index / (count - 1));
}
