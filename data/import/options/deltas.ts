// Volatilities quoted by delta: as calls and puts, or as at-the-money, risk reversal and butterfly.
import { mean } from "../../../core/numerics/math/statistics.ts";
import { numbersIn } from "../cells/cells.ts";
import { plainText } from "../cells/vocabulary.ts";

export interface DeltaLabel {
  readonly kind: "atm" | "call" | "put" | "reversal" | "butterfly";
  /** From 0 to 1. */
  readonly delta: number;
  /** A risk reversal that is the put less the call, against the custom. */
  readonly isReversed?: boolean;
}

const KINDS: readonly (readonly [DeltaLabel["kind"], RegExp])[] = [
  ["call", /^(c|calls?)$/],
  ["put", /^(p|puts?)$/],
  ["reversal", /^(rr|r|riskreversals?|reversal)$/],
  ["butterfly", /^(bf|b|fly|bfly|butterfly|str|st|stg|strangle)$/],
];

/** "ATM", "25D RR", "BF10", "25Δ Put" or "10C". A currency pair, a side of the market or a unit may stand beside it. */
export function parseDeltaLabel(label: string): DeltaLabel | undefined {
  const plain = plainText(label.replace(/\b[A-Z]{3}\/?[A-Z]{3}\b(?<!STRANG)(?=.*[A-Za-z])/, ""));
  const words = plain
    .replace(/\(.*\)|%|bid|ask|offer|mid|中价|implied|vol(atilit(y|ies)|s)?|sigma/g, "")
    .replace(/[^\p{L}\d.]/gu, "");
  if (/^(atmf?|平价|dns|atmdns|atmstraddle|straddle|50d?atm)$/.test(words)) return { kind: "atm", delta: 0 };
  const [, lead, size, tail] = /^(\p{L}*?)(?:delta)?(\d\d?|0?\.\d\d?)(?:delta|d|δ)?(\p{L}*)$/u.exec(words) ?? [];
  const kind = KINDS.find(([, pattern]) => pattern.test(`${lead}${tail}`))?.[0];
  return (
    kind && {
      kind,
      delta: Number(size) < 1 ? Number(size) : Number(size) / 100,
      isReversed: /\bp(ut)? ?[-−–] ?c(all)?\b/.test(plain),
    }
  );
}

/** Bare numbers are a call's deltas, or a put's where negative, in percent or as decimals. */
export function deltaLabelsOf(labels: readonly string[]): (DeltaLabel | undefined)[] {
  const numberOf = (label: string): number => numbersIn([label.replace(/ ?(d|delta|Δ)\s*$/i, "")]).at(0) ?? NaN;
  const whole = labels.some((label) => Math.abs(numberOf(label)) > 1) ? 100 : 1;
  return labels.map((label) => {
    const delta = numberOf(label) / whole;
    return (
      parseDeltaLabel(label) ??
      (Math.abs(delta) < 1 && delta !== 0 ? { kind: delta < 0 ? "put" : "call", delta: Math.abs(delta) } : undefined)
    );
  });
}

/** Such as 10, 25, 50, 75 and 90, which no grid of strikes is likely to be. */
export function looksLikeDeltas(labels: readonly string[]): boolean {
  const percents = deltaLabelsOf(labels).map((label) => Math.round(100 * (label?.delta ?? NaN)));
  return (
    percents.every((each) => percents.includes(100 - each)) &&
    [25, 50].every((each) => percents.includes(each)) &&
    Math.min(...percents) <= 25 &&
    !(labels.length === 3)
  );
}

/**
 * One expiry's volatilities by signed delta, with 0 at the money. A bid and an ask count as their middle.
 * σ(call) and σ(put) are ATM + BF ± RR/2, which takes the butterfly as the smile's own strangle.
 */
export function smileFrom(cells: readonly (readonly [DeltaLabel, number])[]): { delta: number; volatility: number }[] {
  const known = cells.filter(([, value]) => Number.isFinite(value));
  const quote = (kind: DeltaLabel["kind"], delta: number): number =>
    mean(
      known
        .filter(([label]) => label.kind === kind && label.delta === delta)
        .map(([{ isReversed }, value]) => (isReversed ? -value : value)),
    );
  const atm = quote("atm", 0);
  const wings = [...new Set(known.map(([{ delta }]) => delta))].filter(Boolean).flatMap((delta) =>
    (["put", "call"] as const).map((kind) => {
      const side = kind === "call" ? 1 : -1;
      return {
        delta: side * delta,
        volatility: quote(kind, delta) || atm + quote("butterfly", delta) + (side * quote("reversal", delta)) / 2,
      };
    }),
  );
  return [{ delta: 0, volatility: atm }, ...wings].filter(({ volatility }) => volatility > 0);
}
