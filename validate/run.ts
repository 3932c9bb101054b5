// npm run validate [-- OPTIONS]
import { availableParallelism } from "node:os";
import { Command, InvalidArgumentError, Option } from "commander";
import { sweepChains } from "./chains/recovery.ts";
import { families } from "./families/index.ts";
import { describeOutcome, reportOf } from "./report.ts";
import { faultsOf, FULL_SWEEP } from "./standard.ts";
import { sweep, ticketsOf } from "./sweep.ts";
import trial, { caseAt, type Ticket } from "./trial.ts";

interface Options {
  readonly cases: number;
  readonly short?: boolean;
  readonly seed: number;
  readonly family?: string[];
  readonly case?: number;
  readonly chains?: number;
  readonly threads: number;
}

const SHORT_SWEEP: number = 400;
/** One chain is calibrated for so many cases. */
const CASES_PER_CHAIN: number = 16;

function wholeFrom(least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,9}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`Give a whole number, ${least} or more.`);
  };
}

/** The spec goes to the standard output, so that it can be saved and run, and the judgement goes beside it. */
async function replay(ticket: Ticket): Promise<string[]> {
  console.log(JSON.stringify((await caseAt(ticket)).spec));
  const outcome = await trial(ticket);
  console.error(`${outcome.status}: ${describeOutcome(outcome)}`);
  return outcome.status === "not judged" || outcome.status === "expected refusal" ? [] : faultsOf([outcome]);
}

async function runSweep({ cases, short, seed, family, threads }: Options): Promise<string[]> {
  const tickets = ticketsOf(seed, short ? SHORT_SWEEP : cases, family);
  let done = 0;
  const outcomes = await sweep(tickets, threads, () => {
    if (process.stderr.isTTY) process.stderr.write(`${++done} of ${tickets.length}\r`);
  });
  console.log(`A sweep of ${tickets.length} cases from seed ${seed}.\n\n${reportOf(outcomes)}\n`);
  const faults = faultsOf(outcomes);
  console.log(faults.length > 0 ? ["The sweep fails.", ...faults].join("\n  ") : "The sweep passes.");
  return family ? faults : [...faults, ...(await sweepChains(seed, Math.floor(tickets.length / CASES_PER_CHAIN)))];
}

const options = new Command("npm run validate --")
  .description("Compares the answers to random specs with independent ones. See docs/sweep.md.")
  .option("--cases <count>", "how many cases to run", wholeFrom(1), FULL_SWEEP)
  .addOption(new Option("--short", `the ${SHORT_SWEEP} cases that CI runs`).conflicts(["cases", "seed", "family"]))
  .option("--seed <number>", "which sweep to draw", wholeFrom(0), 1)
  .addOption(new Option("--family <names...>", "only these families").choices(families.map(({ name }) => name)))
  .addOption(
    new Option("--case <number>", "replay one case and print its spec")
      .argParser(wholeFrom(0))
      .conflicts(["cases", "family"]),
  )
  .option("--chains <count>", "only calibrate this many chains", wholeFrom(1))
  .option("--threads <count>", "how many cases run at once", wholeFrom(1), availableParallelism())
  .parse()
  .opts<Options>();

const { seed, chains, case: index } = options;
const faults = await (chains
  ? sweepChains(seed, chains)
  : index === undefined
    ? runSweep(options)
    : replay({ seed, index }));
process.exitCode = faults.length > 0 ? 1 : 0;
