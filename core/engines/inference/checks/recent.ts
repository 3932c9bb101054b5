// The ends of a series that are tested by themselves, since a forecast starts from there.
const WINDOWS: readonly number[] = [20, 60, 120, 250];

/** The lengths of those that are at most a third of the series, shortest first. */
export function recentWindows(count: number): number[] {
  return WINDOWS.filter((steps) => count >= 3 * steps);
}
