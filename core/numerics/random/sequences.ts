// Randomised low-discrepancy sequences. Each point of a randomisation is uniform on the cube, so means are unbiased.
import { clamp, range } from "../math/statistics.ts";
import { SOBOL_NUMBERS } from "./sobol-numbers.ts";

export const sequenceDimensions = { sobol: 1024, niederreiter: 128, halton: 32, faure: 16, "square-root": 32 } as const;
export type SequenceName = keyof typeof sequenceDimensions;

/** Writes one coordinate of the points from `first` on. `key` is a uniform that picks the randomisation of it. */
export type Sequence = (dimension: number, first: number, key: number, target: Float64Array) => void;

const BITS: number = 32;
const WORD: number = 2 ** BITS;
const degreeOf = (polynomial: number): number => 31 - Math.clz32(polynomial);

/** A generator matrix by columns, with the first binary digit in the lowest bit. */
type Matrix = Int32Array;

let sobolRows: string[] | undefined;

function sobolMatrix(dimension: number): Matrix {
  const row = (sobolRows ??= SOBOL_NUMBERS.trim().split(/\s+/))[dimension - 1] ?? "1";
  const [polynomial, ...initial] = row.split(",").map((digits) => parseInt(digits, 36));
  const degree = degreeOf(polynomial);
  const columns = new Int32Array(BITS);
  for (let j = 0; j < BITS; j++) {
    if (dimension === 0) columns[j] = 1 << j;
    else if (j < degree) columns[j] = reversed(initial[j] << (31 - j));
    else {
      columns[j] = columns[j - degree] << degree;
      for (let back = 1; back <= degree; back++)
        if ((polynomial >> (degree - back)) & 1) columns[j] ^= columns[j - back];
    }
  }
  return columns;
}

function remainder(dividend: bigint, divisor: bigint): bigint {
  const length = (polynomial: bigint): bigint => BigInt(polynomial.toString(2).length);
  let rest = dividend;
  while (rest > 0n && length(rest) >= length(divisor)) rest ^= divisor << (length(rest) - length(divisor));
  return rest;
}

const irreducible: bigint[] = [];

/** Niederreiter (1988): each row is the Laurent series of xᵏ/pʲ, for the dimension's irreducible polynomial p. */
function niederreiterMatrix(dimension: number): Matrix {
  for (let next = (irreducible.at(-1) ?? 1n) + 1n; irreducible.length <= dimension; next++)
    if (irreducible.every((factor) => remainder(next, factor) !== 0n)) irreducible.push(next);
  const polynomial = irreducible[dimension];
  const degree = degreeOf(Number(polynomial));
  const columns = new Int32Array(BITS);
  for (let row = 0, power = 1n; row < BITS; row++) {
    if (row % degree === 0)
      power = [...polynomial.toString(2)].reduce((product, bit) => (product << 1n) ^ (bit === "1" ? power : 0n), 0n);
    const top = 1n << BigInt(degree * (Math.floor(row / degree) + 1));
    for (let column = 0, rest = 1n << BigInt(degree - 1 - (row % degree)); column < BITS; column++) {
      rest <<= 1n;
      if (rest < top) continue;
      rest ^= power;
      columns[column] |= 1 << row;
    }
  }
  return columns;
}

function reversed(word: number): number {
  let x = ((word >>> 1) & 0x55555555) | ((word & 0x55555555) << 1);
  x = ((x >>> 2) & 0x33333333) | ((x & 0x33333333) << 2);
  x = ((x >>> 4) & 0x0f0f0f0f) | ((x & 0x0f0f0f0f) << 4);
  x = ((x >>> 8) & 0x00ff00ff) | ((x & 0x00ff00ff) << 8);
  return (x >>> 16) | (x << 16);
}

/** In Gray-code order, under Owen's scrambling by a hash in which each digit depends only on those before it (Burley 2020). */
function digital(matrixOf: (dimension: number) => Matrix): Sequence {
  const matrices: Matrix[] = [];
  return (dimension, first, key, target) => {
    const columns = (matrices[dimension] ??= matrixOf(dimension));
    const [offset, factor] = [(key * WORD) | 0, ((((key * WORD) % 1) * 2 ** 20) << 1) | 1];
    let digits = 0;
    for (let j = 0, gray = first ^ (first >>> 1); gray > 0; j++, gray >>>= 1) if (gray & 1) digits ^= columns[j];
    for (let i = 0; i < target.length; i++) {
      let x = digits ^ Math.imul(digits, 0x3d20adea);
      x = Math.imul((x + offset) | 0, factor);
      x ^= Math.imul(x, 0x05526c56);
      x ^= Math.imul(x, 0x53a22864);
      target[i] = ((reversed(x) >>> 0) + 0.5) / WORD;
      digits ^= columns[31 - Math.clz32((first + i + 1) & -(first + i + 1))];
    }
  };
}

const PRIMES: readonly number[] = range(2, 142).filter((n, _, all) =>
  all.every((other) => other >= n || n % other !== 0),
);

/** Cranley and Patterson's shift, folded so that an integrand meets itself at the ends. */
function shifted(coordinate: (dimension: number, index: number) => number): Sequence {
  return (dimension, first, key, target) => {
    for (let i = 0; i < target.length; i++) {
      const folded = 1 - Math.abs(2 * ((coordinate(dimension, first + i) + key) % 1) - 1);
      target[i] = clamp(folded, Number.EPSILON, 1 - Number.EPSILON);
    }
  };
}

function digitsOf(index: number, base: number): number[] {
  const digits = [];
  for (let rest = index; rest > 0; rest = Math.floor(rest / base)) digits.push(rest % base);
  return digits;
}

function radical(digits: readonly number[], base: number): number {
  return digits.reduceRight((value, digit) => (value + digit) / base, 0);
}

/** Faure's matrices are powers of Pascal's, which turn the digits' polynomial a(y) into a(y + dimension). */
function faurePoint(base: number, dimension: number, index: number): number {
  const digits = digitsOf(index, base);
  for (let low = 0; low < digits.length - 1; low++)
    for (let j = digits.length - 2; j >= low; j--) digits[j] = (digits[j] + dimension * digits[j + 1]) % base;
  return radical(digits, base);
}

const DIGITAL: Readonly<Record<"sobol" | "niederreiter", Sequence>> = {
  sobol: digital(sobolMatrix),
  niederreiter: digital(niederreiterMatrix),
};

export function sequenceOf(name: SequenceName, dimensions: number): Sequence {
  if (name === "sobol" || name === "niederreiter") return DIGITAL[name];
  if (name === "halton")
    return shifted((dimension, index) => radical(digitsOf(index, PRIMES[dimension]), PRIMES[dimension]));
  if (name === "square-root") return shifted((dimension, index) => index * Math.sqrt(PRIMES[dimension]));
  const base = PRIMES.find((prime) => prime >= dimensions) ?? NaN;
  return shifted((dimension, index) => faurePoint(base, dimension, index));
}
