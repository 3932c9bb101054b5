// The flags of declared options, and the values that a command's flags give them.
import { InvalidArgumentError, Option as CommandOption, type Command } from "commander";
import { datedText, readCurve, readSchedule } from "../../core/base/dated-values.ts";
import { valueAtPath, withValueAtPath } from "../../core/base/dotted-path.ts";
import { describeError } from "../../core/base/errors.ts";
import {
  misread,
  readList,
  readNumber,
  readNumbers,
  readOneOrMany,
  readAssignment,
  readPair,
} from "../../core/base/flag-text.ts";
import { defaultText, describeOption, type Flag, type Option, type OptionKind } from "../../core/base/options.ts";

export type Flags = Record<string, unknown>;

function readMatrix(text: string): number | number[][] {
  if (text.includes(";")) return text.split(";").map(readNumbers);
  const advice = 'Give one number for every pair, or the whole matrix with ; between its rows, as in "1,0.5;0.5,1".';
  return text.includes(",") ? misread(advice) : readNumber(text);
}

function readNamedNumber(text: string, earlier?: object): object {
  const [name, value] = readAssignment(text);
  return { ...earlier, [name]: readNumber(value) };
}

const BY_KIND: Readonly<Partial<Record<OptionKind, Flag>>> = {
  choice: { value: "name" },
  choices: { value: "a,b,…", read: readList, repeats: true },
  names: { value: "a,b,…", read: readList, repeats: true },
  number: { value: "n", read: readNumber },
  numbers: { value: "n,…", read: readOneOrMany },
  list: { value: "n,…", read: readNumbers, repeats: true },
  matrix: { value: "row;row", read: readMatrix },
  curve: { value: "n|time=n,…", read: readCurve },
  schedule: { value: "date=n,…", read: readSchedule, repeats: true },
  pairs: { value: "name=value", read: readNamedNumber, repeats: true },
};

const LISTS: readonly OptionKind[] = ["choices", "names", "list"];

/** A name that is already in the list is not added again. A word such as "none" is no list, and stands alone. */
function joined(earlier: unknown, later: unknown): unknown {
  if (!Array.isArray(earlier) || !Array.isArray(later)) return later;
  const added = (later as unknown[]).filter((item) => typeof item !== "string" || !earlier.includes(item));
  return [...(earlier as unknown[]), ...added];
}

/** The flag of a declared option, which knows what a second use does to the first. */
export class DeclaredFlag extends CommandOption {
  once?: string;
  replaces: (earlier: string, later: string) => boolean = () => true;
}

function replacing(kind: OptionKind, read: NonNullable<Flag["read"]>): DeclaredFlag["replaces"] {
  if (kind === "pairs") return (earlier, later) => readPair(earlier)[0] === readPair(later)[0];
  return (...texts) => texts.some((text) => !Array.isArray(read(text, undefined as never)));
}

/** Commander names the flag and quotes its value only for its own kind of error. */
export function withReader(flag: CommandOption, read: NonNullable<Flag["read"]>): CommandOption {
  return flag.argParser((text, earlier) => {
    try {
      return read(text, earlier as never);
    } catch (error) {
      throw new InvalidArgumentError(describeError(error).message);
    }
  });
}

/** As in `--horizon <n>`. A switch that is on by default has a flag that turns it off. */
export function flagUsage({ kind, flag, default: byDefault }: Option): string {
  const { name = "", value = kind } = { ...BY_KIND[kind], ...flag };
  return kind === "switch" ? `--${byDefault === true ? "no-" : ""}${name}` : `--${name} <${value}>`;
}

function flagOf(option: Option): CommandOption {
  const { kind, group, required, choices = {} } = option;
  const { read, repeats, once, conflicts = [] } = { ...BY_KIND[kind], ...option.flag };
  const description = [
    kind === "switch" && option.default === true && "Turns this off.",
    describeOption(option).replaceAll("`", ""),
    repeats && "May be repeated.",
    kind === "choices" && `With commas: ${Object.keys(choices).join(", ")}.`,
    kind !== "switch" && defaultText(option) !== "" && `(default: ${defaultText(option)})`,
  ];
  const flag = new DeclaredFlag(flagUsage(option), description.filter(Boolean).join(" "))
    .conflicts([...conflicts])
    .makeOptionMandatory(required && kind !== "model");
  if (group !== undefined) flag.helpGroup(`${group}:`);
  flag.once = once;
  if (kind === "choice") return flag.choices(Object.keys(choices));
  if (!read) return flag;
  if (repeats) flag.replaces = replacing(kind, read);
  const gathers = repeats && LISTS.includes(kind);
  return withReader(flag, gathers ? (text, earlier): unknown => joined(earlier, read(text, earlier)) : read);
}

/** Options that share a flag's name are all set by it. */
export function flagsOf(options: readonly Option[]): CommandOption[] {
  return options
    .filter(({ flag }, i) => flag && options.findIndex((other) => other.flag?.name === flag.name) === i)
    .map(flagOf);
}

/** What the user gave, each at its option's path. `loadModel` reads a model from the file that its flag names. */
export function valuesOf(options: readonly Option[], command: Command, loadModel?: (path: string) => Flags): Flags {
  return options.reduce<Flags>((values, { path, kind, flag }) => {
    const key = new CommandOption(`--${flag?.name}`).attributeName();
    if (!flag || command.getOptionValueSource(key) !== "cli") return values;
    const given: unknown = command.getOptionValue(key);
    if (kind === "model") return withValueAtPath(values, path, loadModel?.(given as string));
    // Parameters are laid over those of a fitted model.
    const earlier = valueAtPath(values, path) as object | undefined;
    return withValueAtPath(values, path, kind === "pairs" ? { ...earlier, ...(given as object) } : given);
  }, {});
}

/** The arguments that would give these values, for all but the flags with a syntax of their own. */
export function argumentsOf(options: readonly Option[], values: Flags): string[] {
  const byFlag = options.map((option): [string, string[]] => {
    const [value, [flag]] = [valueAtPath(values, option.path), flagUsage(option).split(" ")];
    if (typeof value === "boolean") return [flag, value === flag.startsWith("--no-") ? [] : [flag]];
    if (typeof value === "string" || typeof value === "number") return [flag, [flag, String(value)]];
    if (value && ["curve", "schedule"].includes(option.kind)) return [flag, [flag, datedText(value as never, ",")]];
    if (Array.isArray(value) && value.length > 0)
      return [flag, [flag, value.join(Array.isArray(value[0]) ? ";" : ",")]];
    const pairs = option.kind === "pairs" ? Object.entries(value ?? {}) : [];
    return [flag, pairs.flatMap((pair) => [flag, pair.join("=")])];
  });
  return [...new Map(byFlag.filter(([, words], i) => options[i].flag && words.length > 0)).values()].flat();
}
