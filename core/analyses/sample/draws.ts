// Draws in blocks, and the mean of the function over them.
import type { Context, Task } from "../../base/context.ts";
import { refuse } from "../../base/errors.ts";
import { formulaIn } from "../../numerics/formula/typed.ts";
import { mergeMoments, momentsOf, noMoments, standardError, type Moments } from "../../numerics/math/moments.ts";
import { RandomStream } from "../../numerics/random/stream.ts";
import { formatNumber } from "../../base/text.ts";
import { isDefaultProposal, lawOf } from "./read-law.ts";
import { samplers, type Problem, type Sampler } from "./samplers.ts";
import type { SampleSpec } from "./definition.ts";
import { curveOf } from "./typed-laws.ts";

export const BLOCK_DRAWS: number = 16_384;
/** The histogram and the quantile see this many of the draws. */
const SEEN_DRAWS: number = 16 * BLOCK_DRAWS;

export interface DrawRequest {
  readonly spec: SampleSpec;
  readonly column?: Float64Array;
}

export interface DrawMoments {
  readonly accepted: Moments;
  /** Of the weighted function over rejected candidates. Only recycling fills in more than the count. */
  readonly rejected: Moments;
}

type Block = DrawMoments & { readonly draws?: Float64Array };

export function problemOf({ spec, column }: DrawRequest): Problem {
  return {
    spec,
    law: lawOf(spec.law, "law", column),
    proposal: spec.proposal && !isDefaultProposal(spec.proposal) ? lawOf(spec.proposal, "proposal", column) : undefined,
    f: curveOf(formulaIn("function", spec.function, ["x"])),
  };
}

export function samplerOf(problem: Problem): Sampler {
  const { method } = problem.spec;
  const sampler = samplers[method](problem);
  if (typeof sampler !== "string") return sampler;
  const message = `The method "${method}" does not apply: ${sampler}. Use "inversion", which suits any law.`;
  refuse("method", message, "bad-method");
}

export function drawBlock(
  { spec, f }: Problem,
  { draw, weight }: Sampler,
  block: number,
  count: number,
): Required<Block> {
  const random = new RandomStream(spec.seed, block);
  const [draws, values] = [new Float64Array(count), new Float64Array(count)];
  const recycled: number[] = [];
  let rejections = 0;
  const onRejected = (x: number, own: number): void => {
    rejections++;
    if (spec.method === "recycled") recycled.push(own === 0 ? 0 : own * f(x));
  };
  for (let i = 0; i < count; i++) {
    const x = (draws[i] = draw(random, onRejected));
    const own = weight ? weight(x) : 1;
    values[i] = own === 0 ? 0 : own * f(x);
    if (Number.isFinite(values[i])) continue;
    const message = `The function has no finite value at the draw ${formatNumber(x)}. Correct it, or truncate the law.`;
    refuse("function", message, "bad-formula");
  }
  const rejected = { ...momentsOf(Float64Array.from(recycled)), count: rejections };
  return { draws, accepted: momentsOf(values), rejected };
}

/** Given their counts, the accepted and the recycled are independent, so their means are weighted by precision. */
export function meanOf({ accepted, rejected }: DrawMoments): { value: number; stdError: number } {
  const [own, other] = [standardError(accepted), standardError(rejected)];
  const share = other > 0 && rejected.count > 100 ? own ** 2 / (own ** 2 + other ** 2) : 0;
  return {
    value: accepted.mean + (share && share * (rejected.mean - accepted.mean)),
    stdError: own * Math.sqrt(1 - share),
  };
}

export const drawsTask: Task<DrawRequest, Block> = {
  name: "draws",
  prepare(request: DrawRequest): (block: number) => Block {
    const problem = problemOf(request);
    const [sampler, { draws, keptDraws }] = [samplerOf(problem), request.spec];
    return (block) => {
      const made = drawBlock(problem, sampler, block, Math.min(BLOCK_DRAWS, draws - block * BLOCK_DRAWS));
      return block * BLOCK_DRAWS < Math.max(SEEN_DRAWS, keptDraws) ? made : { ...made, draws: undefined };
    };
  },
};

export async function drawAll(request: DrawRequest, context: Context): Promise<DrawMoments & { draws: Float64Array }> {
  const count = Math.ceil(request.spec.draws / BLOCK_DRAWS);
  let [accepted, rejected] = [noMoments, noMoments];
  const kept: Float64Array[] = [];
  for await (const block of context.map(drawsTask, request, count)) {
    [accepted, rejected] = [mergeMoments(accepted, block.accepted), mergeMoments(rejected, block.rejected)];
    if (block.draws) kept.push(block.draws);
    context.progress({ fraction: accepted.count / request.spec.draws, message: "Drawing" });
  }
  const draws = new Float64Array(Math.min(accepted.count, kept.length * BLOCK_DRAWS));
  kept.forEach((part, i) => draws.set(part, i * BLOCK_DRAWS));
  return { accepted, rejected, draws };
}
