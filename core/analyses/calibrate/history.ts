// Each day's chain, calibrated from the day before. One that fails is reported, and the rest go on.
import { DriftlabError, refuse } from "../../base/errors.ts";
import { checkOf, type Check, type Row } from "../../base/result.ts";
import { countOf, formatNumber, listOf } from "../../base/text.ts";
import { chainsByDay, mergeChains } from "../../datasets/chains.ts";
import type { OptionChain } from "../../datasets/dataset.ts";
import { withDoubts } from "../../datasets/doubts.ts";
import { isoDate, parseIso } from "../../datasets/time.ts";
import { calibrated, marketOf } from "../../engines/calibration/calibrate.ts";
import type { CalibrateSpec } from "../../engines/calibration/options/spec.ts";
import { interpolate, median } from "../../numerics/math/statistics.ts";
import { estimatesOf } from "./estimates.ts";
import { deltaRow, TENORS } from "./grids.ts";
import { judge, reviewOf, type Review } from "./review.ts";

const MOST_DAYS: number = 2000;
/** The tenor of the leading columns is the first of these that most days' expiries span. */
const PREFERRED: readonly string[] = ["1M", "3M", "1W", "6M", "1Y", "2Y"];

export interface History {
  readonly rows: Row[];
  /** The day that the rest of the result shows, and its spec. */
  readonly shown: Review;
  readonly spec: CalibrateSpec;
  readonly check: Check;
  readonly convention: string;
}

/** A day's figures are kept at each tenor, so that its quotes need not be. */
interface Day {
  readonly date: string;
  readonly ends?: readonly [first: number, last: number];
  readonly byTenor?: Readonly<Record<string, Row>>;
  readonly cells: Row;
}

/** For a model with parameters at each expiry, those at this time. */
function parametersAt({ fit: { parametric } }: Review, years: number): Row {
  if (!parametric) return {};
  const { model, values, fixed } = parametric;
  const entries = model.names.map(
    (name, k) =>
      [
        name,
        interpolate(
          parametric.years,
          values.map((own) => own[k]),
          years,
        ),
      ] as const,
  );
  return Object.fromEntries(entries.filter(([name]) => !Object.hasOwn(fixed, name)));
}

function dayOf(date: string, review: Review, spec: CalibrateSpec): Day {
  const { summary, market, fit } = review;
  const { verdict, warnings, checks } = judge(review, spec, estimatesOf(review, spec.level).checks);
  const { expiries } = fit.surface;
  const at = (years: number): Row => {
    const { atmVol, riskReversal25, butterfly25 } = deltaRow(review, years);
    return { atmVol, skew: riskReversal25, butterfly: butterfly25, ...parametersAt(review, years) };
  };
  const tenors = [...PREFERRED.map((tenor) => [tenor, TENORS[tenor]] as const), ["first", expiries[0]] as const];
  const { tone, text } = withDoubts({ verdict, warnings });
  const failure = checks.find(({ passed }) => !passed)?.message ?? text;
  return {
    ...{ date, ends: [expiries[0], expiries[expiries.length - 1]] },
    byTenor: Object.fromEntries(tenors.map(([tenor, years]) => [tenor, at(years)])),
    cells: {
      ...{ spot: market.forwards.spot, quotes: summary.quotes, rmse: summary.rmse, insideSpread: summary.insideSpread },
      ...{ outcome: tone === "good" ? "Good" : "Caution", note: tone === "good" ? null : failure },
    },
  };
}

function rowsOf(days: readonly Day[]): { rows: Row[]; tenor: string | undefined } {
  const spans = ({ ends }: Day, tenor: string): boolean =>
    ends !== undefined && ends[0] <= TENORS[tenor] && ends[1] >= TENORS[tenor];
  const fitted = days.filter(({ ends }) => ends);
  const tenor = PREFERRED.find((own) => median(fitted.map((day) => Number(spans(day, own)))) > 0);
  const rows = days.map((day): Row => {
    const others = ["3M", "1Y"].filter((own) => own !== tenor && fitted.some((each) => spans(each, own)));
    const cells = others.map(
      (own) => [`atmVol${own.toLowerCase()}`, spans(day, own) ? (day.byTenor?.[own].atmVol ?? null) : null] as const,
    );
    return { date: day.date, ...day.byTenor?.[tenor ?? "first"], ...Object.fromEntries(cells), ...day.cells };
  });
  const blank = Object.fromEntries(Object.keys(rows[days.indexOf(fitted[0])]).map((column) => [column, null]));
  return { rows: rows.map((row) => ({ ...blank, ...row })), tenor };
}

export function historyOf(
  chains: readonly OptionChain[],
  given: CalibrateSpec,
  progress: (fraction: number, message: string) => void,
): History {
  const all = chainsByDay(chains);
  if (all.length < 2)
    refuse("eachDay", "The quotes are all of one day. Add the files of other days (--with), or turn this off.");
  if (all.length > MOST_DAYS)
    refuse(
      "eachDay",
      `The quotes are of ${formatNumber(all.length)} days, over the limit of ${formatNumber(MOST_DAYS)}. Split the file.`,
    );
  if (given.spot !== undefined)
    refuse("spot", "One spot cannot serve several days. Leave it out: each day's comes from its file or its forwards.");
  const spec = { ...given, valuationDate: undefined };
  const wanted = given.valuationDate === undefined ? Infinity : parseIso(given.valuationDate);
  let [before, shown, firstError]: [Review?, Review?, DriftlabError?] = [];
  const days = all.map(([day, parts], i): Day => {
    const date = isoDate(day);
    const report = (fraction: number): void => progress((i + fraction) / all.length, `Calibrating ${date}`);
    report(0);
    try {
      const market = marketOf(mergeChains(parts), spec);
      const review = reviewOf(market, calibrated(market, spec, report, before?.fit));
      const own = dayOf(date, review, spec);
      // A poor day would be a poor start for the next.
      if (review.fit.converged && (!before || review.summary.rmse < 3 * before.summary.rmse + 0.002)) before = review;
      if (day <= wanted || !shown) shown = review;
      return own;
    } catch (error) {
      if (!(error instanceof DriftlabError)) throw error;
      firstError ??= error;
      return { date, cells: { outcome: "Failed", note: error.message } };
    }
  });
  if (!shown) throw firstError ?? new RangeError("no day was tried");
  const { rows, tenor } = rowsOf(days);
  const [failed, doubted] = ["Failed", "Caution"].map((outcome) =>
    days.filter(({ cells }) => cells.outcome === outcome).map(({ date }) => date),
  );
  const faults = [
    failed.length > 0 && `${countOf(failed.length, "day")} could not be calibrated (${listOf(failed, "and", 3)})`,
    doubted.length > 0 && `${countOf(doubted.length, "day fails", "days fail")} a check (${listOf(doubted, "and", 3)})`,
  ].filter((fault) => fault !== false);
  const found = `Of ${countOf(days.length, "day")}, ${faults.length > 0 ? listOf(faults) : "each passes its checks"}.`;
  return {
    ...{ rows, shown, spec },
    check: checkOf("doubtful-days", "Every day", faults.length === 0, found, 'The table "History" gives each reason.'),
    convention: `Each day starts from the one before. Its at-the-money volatility, its skew (the 25-delta risk reversal) and its butterfly are ${tenor ? `at ${tenor}` : "those of its first expiry"}.`,
  };
}
