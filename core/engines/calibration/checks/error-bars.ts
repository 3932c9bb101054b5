// How far each volatility can be trusted: the half-spread where there are quotes, and more the further it is from them.
import { clamp, interpolate, mean, rankOf } from "../../../numerics/math/statistics.ts";
import type { Slice } from "../forwards/slices.ts";
import { eventRows } from "./term-structure.ts";

export interface ErrorBar {
  readonly error: number;
  /** Whether it lies among the quotes, in strike and in time. */
  readonly quoted: boolean;
}

/** Beyond the quotes, these shares are added: of the change in volatility, and of the last volatility for each standard deviation. */
const [OF_CHANGE, PER_DEVIATION]: readonly number[] = [0.25, 0.08];
/** Away from the expiries, these shares of the volatility are added for each unit of log time: between two, and outside them all. */
const [BETWEEN, OUTSIDE]: readonly number[] = [0.04, 0.1];

type Smile = (moneyness: number) => number;

/** By log(K/F). Without spreads, or where the model leaves them, its own miss stands in. */
function withinSlice({ targets, years }: Slice, smile: Smile): (moneyness: number) => ErrorBar {
  const places = targets.map(({ moneyness }) => moneyness);
  const misses = targets.map(({ moneyness, marketVol }) => Math.abs(smile(moneyness) - marketVol) || 0);
  const scatter = Math.sqrt(mean(misses.map((miss) => miss ** 2)));
  const halves = targets.map(({ bidVol, askVol }, i) =>
    Math.max(askVol > 0 ? (askVol - bidVol) / 2 : scatter, misses[i]),
  );
  return (k) => {
    const edge = clamp(k, places[0], places[places.length - 1]);
    const error = interpolate(places, halves, edge);
    if (edge === k) return { error, quoted: true };
    const change = OF_CHANGE * Math.abs(smile(k) - smile(edge));
    return { error: error + change + (PER_DEVIATION * Math.abs(k - edge)) / Math.sqrt(years), quoted: false };
  };
}

export function errorBarsOf(
  slices: readonly Slice[],
  smiles: (years: number) => Smile,
): (years: number, moneyness: number, volatility: number) => ErrorBar {
  const [times, bars] = [
    slices.map(({ years }) => years),
    slices.map((slice) => withinSlice(slice, smiles(slice.years))),
  ];
  const events = new Map(eventRows(slices).map(({ years, extraVariance }) => [years, Number(extraVariance)]));
  return (years, k, volatility) => {
    const next = rankOf(times, years);
    const [i, j] = [Math.max(next - 1, 0), times[next - 1] === years ? next - 1 : Math.min(next, times.length - 1)];
    // The neighbours are read at the same number of standard deviations.
    const [before, after] = [i, j].map((own) => bars[own](k * Math.sqrt(times[own] / years)));
    const [back, ahead] = [i, j].map((own) => Math.abs(Math.log(years / times[own])));
    // The quotes do not say whether an event falls before this time or after it.
    const [start, end] = [times[next - 1] ?? 0, times[next]];
    const passed = (years - start) / (end - start);
    const undated = passed > 0 ? ((events.get(end) ?? 0) * Math.max(passed, 1 - passed)) / (2 * volatility * years) : 0;
    if (i === j)
      return { error: before.error + OUTSIDE * volatility * back + undated, quoted: before.quoted && back === 0 };
    const share = back / (back + ahead);
    const error = before.error + share * (after.error - before.error) + BETWEEN * volatility * back * (1 - share);
    return { error: error + undated, quoted: before.quoted && after.quoted };
  };
}
