// Synthetic series, and their text as a file.
import { DAY, HOUR, isoDate } from "../../core/datasets/time.ts";
import { RandomStream } from "../../core/numerics/random/stream.ts";
import { readText } from "./data.ts";

export function walk(count, seed = 1, volatility = 0.01) {
  const random = new RandomStream(seed);
  let price = 80;
  return Array.from({ length: count }, () => Number((price *= Math.exp(volatility * random.normal())).toFixed(2)));
}

export const weekdays = (count, from = Date.UTC(2018, 11, 3)) =>
  Array.from({ length: count }, (_, i) => from + (i + 2 * Math.floor(i / 5)) * DAY);
export const months = (count, step = 1) => Array.from({ length: count }, (_, i) => Date.UTC(2008, step * i));
export const hours = (count, step = 1) =>
  Array.from({ length: count }, (_, i) => Date.UTC(2024, 0, 13) + i * step * HOUR);
export const partsOf = (time) => isoDate(time).split("-");
export const table = (header, times, write, values = walk(times.length)) =>
  [header, ...times.map((time, i) => `${write(...partsOf(time), time)},${values[i]}`)].join("\n");
export const daily = (values, name = "Close") =>
  table(`Date,${name}`, weekdays(values.length), (...parts) => isoDate(parts[3]), values);
export const doubtsOf = async (text, options?) =>
  ((await readText(text, options)).summary.doubts ?? []).map(({ code }) => code);
export const hourOf = (time) => (time % DAY) / HOUR;
export const monthName = (time) => new Date(time).toUTCString().slice(8, 11);
