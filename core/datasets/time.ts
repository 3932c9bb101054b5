import type { TimeKind } from "./dataset.ts";

export const MINUTE: number = 60_000;
export const HOUR: number = 60 * MINUTE;
export const DAY: number = 24 * HOUR;
/** Actual/365. */
export const YEAR: number = 365 * DAY;

export function startOfDay(time: number): number {
  return Math.floor(time / DAY) * DAY;
}

/** 0 for Sunday to 6 for Saturday. */
export function weekdayOf(time: number): number {
  return (((Math.floor(time / DAY) + 4) % 7) + 7) % 7;
}

/** Months since the start of year 0. */
export function monthOf(time: number): number {
  const date = new Date(time);
  return 12 * date.getUTCFullYear() + date.getUTCMonth();
}

export function isoDate(time: number): string {
  return new Date(time).toISOString().slice(0, 10);
}

export function isoMoment(time: number): string {
  return new Date(time).toISOString().replace(".000Z", "Z");
}

/** How a time appears in results: ISO text, or the number itself. */
export function timeLabel(time: number, kind: TimeKind): string | number {
  return kind === "date" ? isoDate(time) : kind === "moment" ? isoMoment(time) : time;
}

/** Reads `2024-01-31`, with an optional time in UTC. NaN for anything else, such as the 30th of February. */
export function parseIso(text: string): number {
  const [, day, clock = "00:00"] = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)Z?)?$/.exec(text) ?? [];
  const time = day === undefined ? NaN : Date.parse(`${day}T${clock}Z`);
  return !Number.isNaN(time) && isoDate(time) === day ? time : NaN;
}

/** "on 2021-03-25", "at time 0.5" or "in row 7". */
export function whenOf(time: number, kind: TimeKind): string {
  return `${kind === "index" ? "in row" : kind === "elapsed" ? "at time" : "on"} ${timeLabel(time, kind)}`;
}
