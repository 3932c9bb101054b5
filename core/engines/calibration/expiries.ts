// Groups a chain's quotes by root and settlement time, and sets aside those that cannot be used at all.
import type { OptionChain } from "../../datasets/dataset.ts";
import { DAY, HOUR, YEAR, isoDate, parseIso, startOfDay } from "../../datasets/time.ts";
import { refuse } from "../../base/errors.ts";
import { extent, frequencies } from "../../numerics/math/statistics.ts";
import { listOf, quoted } from "../../base/text.ts";
import { settlementMoment, valuationMoment } from "./settlement.ts";
import type { CalibrateSpec, Exclusion } from "./options.ts";

export interface Quote {
  readonly line: number;
  readonly root: string;
  /** An ISO date, or the time in years where the file has no dates. */
  readonly expiry: string | number;
  readonly years: number;
  readonly strike: number;
  /** 1 for a call, −1 for a put, 0 for a volatility that serves both. */
  readonly side: number;
  /** NaN where there is none. With a market, `price` is its middle. */
  readonly bid: number;
  readonly ask: number;
  readonly price: number;
  readonly volatility: number;
  readonly forward: number;
  readonly rate: number;
  readonly weight: number;
}

export interface Expiry extends Pick<Quote, "root" | "expiry" | "years"> {
  readonly quotes: readonly Quote[];
}

export const reasons = {
  incomplete: "no strike, type or expiry",
  otherUnderlying: "on another underlying",
  otherDay: "quoted on another day",
  expired: "expired, or within an hour of it",
  excluded: "left out by you",
  noMarket: "no market",
  noBid: "no bid",
  noAsk: "no ask",
  noValue: "no price or volatility",
  noWeight: "zero weight",
  crossed: "crossed: the bid is above the ask",
  belowIntrinsic: "below intrinsic value",
  aboveBound: "above the most that it could pay",
  notVanilla: "its root does not obey put-call parity",
  sameSettlement: "another root settles at the same time",
  earlyExercise: "early exercise is worth too much",
} as const;

export interface SetAside {
  readonly quote: Quote;
  readonly reason: (typeof reasons)[keyof typeof reasons];
}

export interface ScreenedChain {
  readonly expiries: readonly Expiry[];
  readonly setAside: readonly SetAside[];
  readonly valuation: number | null;
  /** The file's spot, unless it may be that of another underlying. */
  readonly spot: number | undefined;
  /** What the fit uses. */
  readonly basis: "markets" | "prices" | "volatilities";
}

function valuationOf(chain: OptionChain, spec: CalibrateSpec): number | null {
  if (spec.valuationDate === undefined) return chain.valuation;
  const given = parseIso(spec.valuationDate);
  // Naming the file's own day keeps the file's time of day.
  return chain.valuation !== null && startOfDay(chain.valuation) === given ? chain.valuation : given;
}

function requireTimes({ quotes }: OptionChain, spec: CalibrateSpec, valuation: number | null): void {
  if (quotes.years.some(Number.isFinite)) return;
  const dated = quotes.expiry.some(Number.isFinite) || spec.expiry !== undefined;
  if (!dated) {
    const remedy =
      valuation === null
        ? " or when they were quoted. Give the expiry date and the valuation date."
        : ". Give the expiry date.";
    refuse("expiry", `The file does not say when the options expire${remedy}`, "missing-expiry");
  }
  if (valuation === null) {
    const message = "The file does not say when it was quoted. Give the valuation date.";
    refuse("valuationDate", message, "missing-valuation-date");
  }
}

export function isExcluded(quote: Quote, exclusions: readonly Exclusion[]): boolean {
  return exclusions.some(
    ({ expiry, root = quote.root, strike = quote.strike }) =>
      expiry === quote.expiry && root === quote.root && strike === quote.strike,
  );
}

function flawOf(quote: Quote, basis: ScreenedChain["basis"], spec: CalibrateSpec): SetAside["reason"] | undefined {
  const { strike, side, years, bid, ask } = quote;
  if (!(strike > 0) || Number.isNaN(years) || (basis !== "volatilities" && Math.abs(side) !== 1))
    return reasons.incomplete;
  if (years < HOUR / YEAR) return reasons.expired;
  if (isExcluded(quote, spec.exclude)) return reasons.excluded;
  if (quote.weight <= 0) return reasons.noWeight;
  if (basis !== "markets")
    return (basis === "prices" ? quote.price : quote.volatility) > 0 ? undefined : reasons.noValue;
  if (!(bid > 0)) return ask > 0 ? reasons.noBid : reasons.noMarket;
  return !(ask > 0) ? reasons.noAsk : bid > ask ? reasons.crossed : undefined;
}

function basisOf({ hasMarkets, quotes }: OptionChain): ScreenedChain["basis"] {
  if (hasMarkets) return "markets";
  const hasSides = quotes.side.some((side) => Math.abs(side) === 1);
  if (!quotes.price.some(Number.isFinite) || (!hasSides && quotes.volatility.some(Number.isFinite)))
    return "volatilities";
  if (hasSides) return "prices";
  const message =
    "The file does not say which prices are calls and which are puts. Add a type column, or read the price column as callPrice or putPrice.";
  refuse("data.read.roles", message, "missing-type");
}

/** Roots are of one underlying when one is the other with a short suffix, as SPXW and SPXPM are of SPX. */
function underlyingOf(root: string, roots: readonly string[]): string {
  return (
    roots
      .filter((other) => other !== "" && root.startsWith(other) && /^(W|P|PM|Q|\d)?$/.test(root.slice(other.length)))
      .sort()
      .at(0) ?? root
  );
}

/** For each of the chain's roots, whether it is of the underlying to fit. */
function chosenRoots({ roots, quotes }: OptionChain, wanted: string | undefined): boolean[] {
  const underlyings = roots.map((root) => underlyingOf(root, roots));
  const names = frequencies(Array.from(quotes.root, (root) => underlyings[root])).map(([name]) => name);
  const chosen = wanted === undefined ? names[0] : names.find((name) => name.toUpperCase() === wanted.toUpperCase());
  if (chosen !== undefined) return underlyings.map((name) => name === chosen || name === "");
  const message = `The file has no underlying ${quoted(wanted ?? "")}. Choose ${listOf(names.filter(Boolean), "or") || "none"}.`;
  refuse("underlying", message);
}

export function screenChain(chain: OptionChain, spec: CalibrateSpec): ScreenedChain {
  const { quotes: fields } = chain;
  const valuation = valuationOf(chain, spec);
  requireTimes(chain, spec, valuation);
  const basis = basisOf(chain);
  const givenExpiry = spec.expiry === undefined ? NaN : parseIso(spec.expiry);
  const oneExpiry = new Set(fields.expiry).size === 1;
  const [earliest, latest] = extent(fields.quoted);
  const severalDays = valuation !== null && latest - earliest >= DAY / 2;
  const isChosen = chosenRoots(chain, spec.underlying);
  const groups = new Map<string, Quote[]>();
  const setAside: SetAside[] = [];
  for (let i = 0; i < fields.strike.length; i++) {
    const root = chain.roots[fields.root[i]];
    const expiry = oneExpiry && !Number.isNaN(givenExpiry) ? givenExpiry : fields.expiry[i];
    const dated = !Number.isNaN(expiry) && valuation !== null;
    const years = dated ? (settlementMoment(expiry, root) - valuationMoment(valuation)) / YEAR : fields.years[i];
    const [bid, ask] = [fields.bid[i], fields.ask[i]];
    const quote: Quote = {
      line: fields.line[i],
      root,
      expiry: Number.isNaN(expiry) ? years : isoDate(expiry),
      years,
      strike: fields.strike[i],
      side: fields.side[i],
      bid,
      ask,
      price: basis === "markets" ? (bid + ask) / 2 : basis === "prices" ? fields.price[i] : NaN,
      volatility: fields.volatility[i],
      forward: fields.forward[i],
      rate: fields.rate[i],
      weight: fields.weight[i],
    };
    const isOtherDay = severalDays && startOfDay(fields.quoted[i]) !== startOfDay(valuation);
    const flaw = isOtherDay ? reasons.otherDay : flawOf(quote, basis, spec);
    const reason = flaw ?? (isChosen[fields.root[i]] ? undefined : reasons.otherUnderlying);
    const key = `${root} ${years}`;
    if (reason) setAside.push({ quote, reason });
    else if (!groups.get(key)?.push(quote)) groups.set(key, [quote]);
  }
  const expiries = [...groups.values()].map((quotes) => {
    const [{ root, expiry, years }] = quotes;
    return { root, expiry, years, quotes };
  });
  const hasOthers = setAside.some(({ reason }) => reason === reasons.otherUnderlying);
  const spot = hasOthers ? undefined : (chain.spot ?? undefined);
  return { expiries: expiries.sort((a, b) => a.years - b.years), setAside, spot, valuation, basis };
}
