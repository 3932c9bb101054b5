// Draws one case, runs it and judges it. The default export is also the task of a worker thread.
import { runAnalysis } from "../core/analyses/run.ts";
import { DriftlabError } from "../core/base/errors.ts";
import type { Case, Family } from "./case.ts";
import { Draw } from "./draw.ts";
import { families } from "./families/index.ts";
import { judge, type Failure, type Judgement, type Outcome } from "./judge.ts";

export interface Ticket {
  readonly seed: number;
  readonly index: number;
}

export function familyAt({ seed, index }: Ticket): Family {
  return new Draw(seed, 2 * index).weighted(families);
}

export async function caseAt(ticket: Ticket): Promise<Case> {
  return familyAt(ticket).draw(new Draw(ticket.seed, 2 * ticket.index + 1));
}

function failureOf(error: unknown, refusable?: string): Failure {
  if (!(error instanceof DriftlabError))
    return { status: "crash", detail: error instanceof Error ? (error.stack ?? error.message) : String(error) };
  const expected = refusable !== undefined && error.place.field === refusable;
  return { status: expected ? "expected refusal" : "refusal", detail: error.message };
}

export async function tryCase(drawn: Case): Promise<Judgement | Failure> {
  try {
    return judge(drawn, await runAnalysis(drawn.spec));
  } catch (error) {
    return failureOf(error, drawn.refusable);
  }
}

export default async function trial(ticket: Ticket): Promise<Outcome> {
  const started = process.threadCpuUsage();
  const finding = await caseAt(ticket).then(
    async (drawn) => ({ title: drawn.title, ...(await tryCase(drawn)) }),
    (error: unknown) => ({ title: "while drawing", ...failureOf(error) }),
  );
  const { user, system } = process.threadCpuUsage(started);
  return { ...finding, index: ticket.index, family: familyAt(ticket).name, seconds: (user + system) / 1e6 };
}
