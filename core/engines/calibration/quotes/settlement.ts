// When an option settles, and whether it can be exercised early, as far as its root tells.
import { DAY, HOUR, MINUTE, startOfDay, weekdayOf } from "../../../datasets/time.ts";

const OPEN: number = 9 * HOUR + 30 * MINUTE;
const CLOSE: number = 16 * HOUR;

/** Index options that settle on the opening prices. Their weekly cousins (SPXW, NDXP, RUTW) settle on the close. */
const SETTLED_AT_OPEN: ReadonlySet<string> = new Set(["SPX", "NDX", "RUT", "DJX", "VIX", "VIXW"]);
const EUROPEAN_ROOT: RegExp =
  /^[\^$.]?((SPX|XSP|NDX|XND|NQX|RUT|MRUT|DJX|VIX|BVZ|XEO|MXEA|MXEF|SX5E|OESX|O?DAX|UKX|SMI|CAC|NKY|HSI)(W|P|PM|Q)?\d*|.*NIFTY.*|(BTC|ETH|SOL|XRP)([-_].*)?)$/;

export const settlementConvention: string =
  "Actual/365, to the settlement time: 09:30 for SPX, NDX, RUT, DJX and VIX, the file's time if it has one, and otherwise 16:00. " +
  "A Saturday expiry settles on the Friday. A valuation date with no time is at 16:00.";

export function valuationMoment(valuation: number): number {
  return valuation === startOfDay(valuation) ? valuation + CLOSE : valuation;
}

export function openingMoment(day: number): number {
  return day === startOfDay(day) ? day + OPEN : day;
}

export function settlementMoment(expiry: number, root: string): number {
  if (expiry !== startOfDay(expiry)) return expiry;
  const day = weekdayOf(expiry) === 6 && root !== "" ? expiry - DAY : expiry;
  return day + (SETTLED_AT_OPEN.has(root.replace("^", "")) ? OPEN : CLOSE);
}

/** Each of VIX's expiries has a future of its own, which the index does not grow into. */
export function isOnFutures(root: string): boolean {
  return /^\W?(VIX|BVZ)W?$/.test(root);
}

/** Listed options on shares and funds are mostly American; the index and coin options named here are European. */
export function styleOfRoot(root: string): "european" | "american" {
  return EUROPEAN_ROOT.test(root) ? "european" : "american";
}
