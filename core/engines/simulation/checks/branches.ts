// A branch of the payoff that no path takes adds nothing to the estimate or its error, however much it would pay.
import type { Context, Task } from "../../../base/context.ts";
import { checkOf, type Check } from "../../../base/result.ts";
import { call, formula } from "../../../numerics/formula/build.ts";
import { fold, literal, subexpressions, type Call, type Expression } from "../../../numerics/formula/expression.ts";
import { ORDERINGS } from "../../../numerics/formula/functions.ts";
import { BLOCK } from "../../../numerics/kernel/kernel.ts";
import {
  finiteMomentsOf,
  mergeMoments,
  noMoments,
  standardError,
  type Moments,
} from "../../../numerics/math/moments.ts";
import { formatNumber } from "../../../base/text.ts";
import { OUTPUT, pathsPerBlock, SAMPLE_SIZE } from "../run/blocks.ts";
import { EngineBuilder } from "../run/engine.ts";
import { planOf, type Plan } from "../run/plan.ts";
import type { Tally } from "../run/run.ts";
import type { SimulateSpec } from "../options/spec.ts";
import { discountOf } from "../system/system.ts";

/** Each branch is a copy of the payoff, so only this many of its choices are followed, the outermost first. */
const MOST_CHOICES: number = 12;
/** Every branch is tried on this many paths. Only those that none of them takes are followed further. */
const FIRST_PATHS: number = 512;
const FIRST_COLUMN: number = 2 ** 47;
/** An event that n paths miss has a chance under 3/n, with 95% confidence. */
const UNSEEN: number = 3;

/** The payoff with one choice forced one way, and forced the other way. */
interface Branch {
  readonly forced: Expression;
  readonly otherwise: Expression;
  readonly isJump: boolean;
}

function branchesOf(payoff: Expression): Branch[] {
  const isChoice = (node: Expression): node is Call =>
    node.kind === "call" && [...ORDERINGS, "max", "min"].includes(node.name);
  const choices = subexpressions(payoff).filter(isChoice).slice(-MOST_CHOICES);
  return choices.flatMap((choice) => {
    const isJump = ORDERINGS.includes(choice.name);
    const [a, b] = (isJump ? [literal(1), literal(0)] : choice.args).map((outcome) =>
      fold<Expression>(payoff, (node, args) =>
        node === choice ? outcome : node.kind === "call" ? call(node.name, ...args) : node,
      ),
    );
    return [
      { forced: a, otherwise: b, isJump },
      { forced: b, otherwise: a, isJump },
    ];
  });
}

interface Input {
  readonly spec: SimulateSpec;
  /** Places in the list of branches. */
  readonly followed: readonly number[];
  readonly columns: number;
}

/** For each branch: what it has added to each path's payoff, and what it would add. */
export const branchTask: Task<Input, Moments[]> = {
  name: "simulate-branches",
  prepare({ spec, followed, columns }: Input): (block: number) => Moments[] {
    const { main, substeps } = planOf(spec);
    const { payoff } = main.contract;
    const [builder, branches] = [new EngineBuilder({ ...spec, substeps }, 1), branchesOf(payoff)];
    const engine = builder.build(
      followed.flatMap((i) =>
        [formula`abs(${payoff} - ${branches[i].otherwise})`, formula`${branches[i].forced} - ${payoff}`].map((own) =>
          builder.measure(main, own),
        ),
      ),
    );
    return (block) => {
      let moments = engine.outputs.map(() => noMoments);
      for (let column = block * columns; column < (block + 1) * columns; column++) {
        engine.run(spec.seed, FIRST_COLUMN + column);
        moments = moments.map((own, i) => mergeMoments(own, finiteMomentsOf(engine.outputs[i])));
      }
      return moments;
    };
  },
};

/** Fails where a branch that no path takes would pay so much that a chance too small to see outweighs the error. */
export async function branchChecks(plan: Plan, tally: Tally, paths: number, context: Context): Promise<Check[]> {
  const { spec, system, contract } = plan.main;
  const [branches, plain] = [branchesOf(contract.payoff), tally.moments[OUTPUT.estimate]];
  const error = standardError(plain) * Math.sqrt(plain.count / paths);
  if (branches.length === 0 || !(error > 0)) return [];
  const untaken = async (followed: number[], count: number): Promise<{ index: number; size: number }[]> => {
    const columns = Math.min(Math.ceil(count / BLOCK), pathsPerBlock(plan) / BLOCK);
    let moments: Moments[] = [];
    let left: { index: number; size: number }[] = [];
    const blocks = Math.ceil(count / columns / BLOCK);
    for await (const block of context.map(branchTask, { spec, followed, columns }, blocks)) {
      moments = block.map((own, i) => mergeMoments(moments.at(i) ?? noMoments, own));
      left = followed.flatMap((index, i) => {
        // Past a kink a path gains about as much as the two sides vary, not as much as they differ today.
        const [taken, { mean, squares, count: own }] = [moments[2 * i], moments[2 * i + 1]];
        const size = discountOf(system, spec) * Math.sqrt(squares / own + (branches[index].isJump ? mean ** 2 : 0));
        return taken.mean === 0 && (UNSEEN * size) / paths > error ? [{ index, size }] : [];
      });
      context.progress({ fraction: 1, message: "Checking the payoff's branches" });
      if (left.length === 0) break;
    }
    return left;
  };
  const suspects = await untaken([...branches.keys()], FIRST_PATHS);
  // The run's own paths may not have met what these others do, so one that is met seldom must still count as unseen.
  const tried = Math.min(paths, 8 * SAMPLE_SIZE) / 8;
  const indices = suspects.map(({ index }) => index);
  const unseen = indices.length > 0 && tried > FIRST_PATHS ? await untaken(indices, tried) : suspects;
  const size = Math.max(0, ...unseen.map((branch) => branch.size));
  const message =
    unseen.length === 0
      ? "No branch of the payoff is both too rare for the paths and large enough to matter."
      : `The payoff has a branch that would change it by about ${formatNumber(size, 2)}, and that few paths or none take. Even a chance too small for ${formatNumber(paths)} paths to see would outweigh the error. Value that part alone, or use more paths or importance sampling.`;
  return [checkOf("untaken-branch", "Branches are taken", unseen.length === 0, message)];
}
