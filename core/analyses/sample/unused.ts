// The options of a sample that have no effect.
import { unusedNames, type Unused } from "../../base/unused.ts";
import { namesInTexts } from "../../numerics/formula/names.ts";
import { NODES, type LawSpec, type SampleSpec } from "./definition.ts";
import { lawForms } from "./law-forms.ts";
import { defaultProposalParameters, isDefaultProposal } from "./read-law.ts";

function unusedInLaw(path: string, { name, density, cdf, values, weights, parameters }: LawSpec): Unused {
  const forTable = name !== "table" && 'Choose the law "table".';
  const remedy = (density ?? cdf) === undefined ? "This law takes none." : "Write it in the formula, or remove it.";
  const isNamed = Object.hasOwn(lawForms, name ?? "");
  return {
    [`${path}.values`]: values && forTable,
    [`${path}.weights`]: weights && forTable,
    ...(!isNamed && unusedNames(`${path}.parameters`, parameters, namesInTexts([density, cdf]), remedy)),
  };
}

function unusedInProposal(spec: SampleSpec): Unused {
  const { proposal, method, compare } = spec;
  if (!proposal) return {};
  if (!compare && !["importance", "rejection", "recycled"].includes(method))
    return { "proposal.name": 'Choose the method "importance", "rejection" or "recycled".' };
  if (!isDefaultProposal(proposal)) return unusedInLaw("proposal", proposal);
  const used = new Set(Object.keys(defaultProposalParameters(spec)));
  const remedy = "Name the proposal. The default is Cauchy's law, which takes a location and a scale above 0.";
  return unusedNames("proposal.parameters", proposal.parameters, used, remedy);
}

export function unusedInSample(spec: SampleSpec): Unused {
  const forCollocation = !spec.compare && spec.method !== "collocation" && 'Choose the method "collocation".';
  return {
    ...unusedInLaw("law", spec.law),
    ...unusedInProposal(spec),
    nodes: spec.nodes !== NODES && forCollocation,
    basis: spec.basis !== "normal" && forCollocation,
    tailProbability: spec.tailProbability !== undefined && forCollocation,
  };
}
