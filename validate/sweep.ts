import { Piscina } from "piscina";
import type { Outcome } from "./judge.ts";
import trial, { familyAt, type Ticket } from "./trial.ts";

/** The first cases of a seed, or the first of some families. Either way a case keeps its number. */
export function ticketsOf(seed: number, count: number, names?: readonly string[]): Ticket[] {
  const tickets: Ticket[] = [];
  for (let index = 0; tickets.length < count; index++)
    if (names?.includes(familyAt({ seed, index }).name) ?? true) tickets.push({ seed, index });
  return tickets;
}

/** The outcomes are in the tickets' order, and but for their times are the same on any number of threads. */
export async function sweep(tickets: readonly Ticket[], threads: number, onDone: () => void): Promise<Outcome[]> {
  const filename = new URL("trial.ts", import.meta.url).href;
  const pool =
    threads > 1 ? new Piscina<Ticket, Outcome>({ filename, minThreads: threads, maxThreads: threads }) : null;
  const outcomes: Outcome[] = [];
  const queue = tickets.entries();
  const work = async (): Promise<void> => {
    for (const [place, ticket] of queue) {
      outcomes[place] = await (pool ? pool.run(ticket) : trial(ticket));
      onDone();
    }
  };
  try {
    await Promise.all(Array.from({ length: threads }, work));
  } finally {
    await pool?.destroy();
  }
  return outcomes;
}
