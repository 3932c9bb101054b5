/** What a user is told when Driftlab refuses something. It survives JSON and thread boundaries. */
export interface ErrorInfo extends ErrorPlace {
  readonly code: string;
  /** Names the cause and the remedy. */
  readonly message: string;
}

export interface ErrorPlace {
  /** The option at fault, as a dotted path in the spec, such as `data.column`. */
  readonly field?: string;
  /** Position in a formula, counted from 1. */
  readonly column?: number;
  /** Values for `field` that would settle the matter. */
  readonly choices?: readonly Choice[];
}

export interface Choice {
  readonly label: string;
  readonly value: unknown;
}

/** The one error type. Anything else that is thrown is a defect. */
export class DriftlabError extends Error {
  override readonly name: string = "DriftlabError";
  readonly code: string;
  readonly place: ErrorPlace;

  constructor(code: string, message: string, place: ErrorPlace = {}) {
    super(message);
    this.code = code;
    this.place = place;
  }

  static from({ code, message, ...place }: ErrorInfo): DriftlabError {
    return new DriftlabError(code, message, place);
  }
}

export function refuse(field: string, message: string, code: string = "bad-option"): never {
  throw new DriftlabError(code, message, { field });
}

/** What `work` gives, or undefined if Driftlab refuses it. */
export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof DriftlabError) return undefined;
    throw error;
  }
}

export function describeError(error: unknown): ErrorInfo {
  if (error instanceof DriftlabError) return { code: error.code, message: error.message, ...error.place };
  const detail = error instanceof Error ? error.message : String(error);
  return { code: "internal", message: `Driftlab failed unexpectedly: ${detail}. Please report this with the input.` };
}

/** Runs `work`, blaming `field` for any refusal that names no field of its own, or one that starts with `inner`. */
export function blaming<T>(field: string, work: () => T, inner?: string): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof DriftlabError)) throw error;
    const own = error.place.field;
    if (own !== undefined && !(inner !== undefined && own.startsWith(inner))) throw error;
    throw new DriftlabError(error.code, error.message, { ...error.place, field });
  }
}
