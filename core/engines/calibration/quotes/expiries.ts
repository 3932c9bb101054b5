// Groups a chain's quotes by root and settlement time, and sets aside those that cannot be used at all.
import type { OptionChain } from "../../../datasets/dataset.ts";
import { spotOn } from "../../../datasets/chains.ts";
import { DAY, HOUR, YEAR, isoDate, parseIso, startOfDay } from "../../../datasets/time.ts";
import { refuse } from "../../../base/errors.ts";
import { formatNumber } from "../../../base/text.ts";
import { extent, finiteMedian } from "../../../numerics/math/statistics.ts";
import { strikeAtDelta } from "./deltas.ts";
import { commonForward, junkVolatilities, strikesBeforeSplit, supersededIn } from "./misfits.ts";
import { reasons, type Quote, type SetAside } from "./quote.ts";
import { reasonsAgainst } from "./roots.ts";
import { settlementMoment, valuationMoment } from "./settlement.ts";
import type { CalibrateSpec, Exclusion } from "../options/spec.ts";

export interface Expiry extends Pick<Quote, "root" | "expiry" | "years"> {
  readonly quotes: readonly Quote[];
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

export function expiryName({ expiry }: Pick<Quote, "expiry">): string {
  return typeof expiry === "number" ? `${formatNumber(expiry, 4)} years` : expiry;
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

function marketFlaw(bid: number, ask: number): SetAside["reason"] | undefined {
  if (!(bid > 0)) return ask > 0 ? reasons.noBid : reasons.noMarket;
  return !(ask > 0) ? reasons.noAsk : bid > ask ? reasons.crossed : undefined;
}

function flawOf(quote: Quote, basis: ScreenedChain["basis"], spec: CalibrateSpec): SetAside["reason"] | undefined {
  const { strike, side, years, bid, ask } = quote;
  if (!(strike > 0) || Number.isNaN(years) || (basis !== "volatilities" && Math.abs(side) !== 1))
    return reasons.incomplete;
  if (years < HOUR / YEAR) return reasons.expired;
  if (isExcluded(quote, spec.exclude)) return reasons.excluded;
  if (quote.weight <= 0) return reasons.noWeight;
  if (basis === "volatilities" && (quote.bidVolatility > 0 || quote.askVolatility > 0))
    return marketFlaw(quote.bidVolatility, quote.askVolatility);
  if (basis !== "markets")
    return (basis === "prices" ? quote.price : quote.volatility) > 0 ? undefined : reasons.noValue;
  return marketFlaw(bid, ask);
}

function basisOf({ hasMarkets, quotes }: OptionChain): ScreenedChain["basis"] {
  if (quotes.askVolatility) return "volatilities";
  const hasSides = quotes.side.some((side) => Math.abs(side) === 1);
  if (hasMarkets && hasSides) return "markets";
  if ((!hasMarkets && !quotes.price.some(Number.isFinite)) || (!hasSides && quotes.volatility.some(Number.isFinite)))
    return "volatilities";
  if (hasSides) return "prices";
  const message =
    "The file does not say which prices are calls and which are puts. Add a type column, or give the columns roles such as callPrice, or callBid and callAsk.";
  refuse("data.read.roles", message, "missing-type");
}

/** Moves the quotes that cannot belong with their expiry to `setAside`. */
function withoutMisfits(
  groups: readonly Quote[][],
  basis: ScreenedChain["basis"],
  spot: number | undefined,
  setAside: SetAside[],
): Expiry[] {
  const common = commonForward(groups);
  const isSpotQuoted = groups.some((quotes) => Math.abs(Math.log(commonForward([quotes]) / (spot ?? NaN))) < 0.2);
  return groups.flatMap((all) => {
    const isPriced = basis !== "volatilities";
    const misfits = new Set(
      isPriced
        ? strikesBeforeSplit(all, isSpotQuoted && spot ? spot : common)
        : all[0].askVolatility > 0
          ? []
          : junkVolatilities(all),
    );
    for (const quote of misfits) setAside.push({ quote, reason: isPriced ? reasons.beforeSplit : reasons.junk });
    const [{ root, expiry, years }, quotes] = [all[0], all.filter((quote) => !misfits.has(quote))];
    return quotes.length > 0 ? [{ root, expiry, years, quotes }] : [];
  });
}

function strikeScaleOf({ isSpotAssumed, spot, quotes }: OptionChain, spec: CalibrateSpec): number {
  if (!isSpotAssumed || spot === null) return 1;
  if (spec.spot === undefined && Math.abs(Math.log((finiteMedian(quotes.forward) ?? spot) / spot)) > 0.3)
    refuse(
      "spot",
      "The strikes are shares of the spot, and the file gives forwards but no spot. Give the spot.",
      "missing-spot",
    );
  return (spec.spot ?? spot) / spot;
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
  const ownSpot = (severalDays ? spotOn(chain, valuation) : chain.spot) ?? undefined;
  const [against, knownSpot] = [reasonsAgainst(chain, spec.underlying, valuation), spec.spot ?? ownSpot];
  const isSuperseded = supersededIn(chain);
  const strikeScale = strikeScaleOf(chain, spec);
  const groups = new Map<string, Quote[]>();
  const setAside: SetAside[] = [];
  for (let i = 0; i < fields.strike.length; i++) {
    const root = chain.roots[fields.root[i]];
    const expiry = oneExpiry && !Number.isNaN(givenExpiry) ? givenExpiry : fields.expiry[i];
    const dated = !Number.isNaN(expiry) && valuation !== null;
    const years = dated ? (settlementMoment(expiry, root) - valuationMoment(valuation)) / YEAR : fields.years[i];
    const [bid, ask] = [fields.bid[i], fields.ask[i]];
    const rate = Number.isNaN(fields.rate[i]) ? -Math.log(fields.discount?.[i] ?? NaN) / years : fields.rate[i];
    const market = {
      years,
      rate,
      dividendYield: fields.dividendYield?.[i] ?? NaN,
      volatility: fields.volatility[i],
      forward: fields.forward[i],
    };
    const quote: Quote = {
      ...market,
      line: fields.line[i],
      root,
      expiry: Number.isNaN(expiry) ? years : isoDate(expiry),
      strike: fields.delta ? strikeAtDelta(fields.delta[i], market, knownSpot, spec) : strikeScale * fields.strike[i],
      side: fields.side[i],
      bid,
      ask,
      price: basis === "markets" ? (bid + ask) / 2 : basis === "prices" ? fields.price[i] : NaN,
      bidVolatility: fields.bidVolatility?.[i] ?? NaN,
      askVolatility: fields.askVolatility?.[i] ?? NaN,
      isNormal: chain.volatilityModel === "normal",
      american: fields.american?.[i] ?? NaN,
      weight: fields.weight[i],
    };
    const isOtherDay = severalDays && startOfDay(fields.quoted[i]) !== startOfDay(valuation);
    const flaw = isOtherDay ? reasons.otherDay : isSuperseded(i) ? reasons.superseded : flawOf(quote, basis, spec);
    const reason = flaw ?? against[fields.root[i]];
    const key = `${root} ${years}`;
    if (reason) setAside.push({ quote, reason });
    else if (!groups.get(key)?.push(quote)) groups.set(key, [quote]);
  }
  const hasOthers = setAside.some(({ reason }) => reason === reasons.otherUnderlying);
  const spot = hasOthers ? undefined : ownSpot;
  const expiries = withoutMisfits([...groups.values()], basis, spot, setAside);
  return { expiries: expiries.sort((a, b) => a.years - b.years), setAside, spot, valuation, basis };
}
