import { collocate, collocationErrors, scoreGridOf } from "../core/analyses/sample/collocation.ts";
import { drawBlock, problemOf, samplerOf } from "../core/analyses/sample/draws.ts";
import { sampleSchema } from "../core/analyses/sample/definition.ts";
import { formatNumber } from "../core/base/text.ts";
import { report, runPeer, timed } from "./harness.ts";

const [FEW, MANY]: readonly number[] = [50_000, 2_000_000];

export async function benchSampling(): Promise<void> {
  const rows = [];
  for (const [degrees, noncentrality] of [
    [3, 1],
    [4, 10],
    [10, 50],
  ]) {
    const law = { name: "noncentral-chi-squared", parameters: { degrees, noncentrality } };
    const problemFor = (method: string): ReturnType<typeof problemOf> =>
      problemOf({ spec: sampleSchema.parse({ analysis: "sample", law, method }) });
    // Setting the sampler up is timed too.
    const nanoseconds = async (method: string, count: number): Promise<number> =>
      (1e9 / count) *
      (await timed(() => drawBlock(problemFor(method), samplerOf(problemFor(method)), 0, count))).seconds;
    const [inversion, collocation] = [await nanoseconds("inversion", FEW), await nanoseconds("collocation", MANY)];
    const peer = runPeer<{ seconds: number }>(
      "scipy",
      "scipy_quantile.py",
      ...[degrees, noncentrality, FEW].map(String),
    );
    const own = problemFor("collocation");
    const { rmse } = collocationErrors(collocate(own.law, own.spec), scoreGridOf(own.law));
    const figures = [collocation, inversion, inversion / collocation, peer && (1e9 * peer.seconds) / FEW, rmse];
    rows.push([`${degrees}, ${noncentrality}`, ...figures.map((figure) => formatNumber(figure, 3))]);
  }
  const head = ["Degrees, non-centrality", "Collocation", "Inversion", "Speed-up", "SciPy's inversion", "RMSE"];
  report("Nanoseconds for a non-central χ² draw, on five nodes", head, rows);
}
