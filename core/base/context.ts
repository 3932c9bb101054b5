export interface Progress {
  /** From 0 to 1. */
  readonly fraction: number;
  readonly message: string;
  /** The estimate so far, where there is one. */
  readonly running?: { readonly count: number; readonly value: number; readonly low: number; readonly high: number };
}

/** Work that splits into independent numbered blocks. Input and output must survive a structured clone. */
export interface Task<Input, Output> {
  readonly name: string;
  /** Sets up once for a thread, and returns the function that runs a block. */
  prepare(input: Input): (block: number) => Output;
}

export interface Context {
  /** Reports progress, and throws once the run has been cancelled. */
  progress(progress: Progress): void;
  /** The outputs of blocks 0 to count − 1, in that order whichever thread made them. Leaving early stops the rest. */
  map<Input, Output>(task: Task<Input, Output>, input: Input, count: number): AsyncIterable<Output> | Iterable<Output>;
}

/** Every block's output in order, with progress reported from `from` to `to`. */
export async function gather<Input, Output>(
  context: Context,
  { task, input, count }: { task: Task<Input, Output>; input: Input; count: number },
  { message, from = 0, to = 1 }: { message: string; from?: number; to?: number },
): Promise<Output[]> {
  const outputs: Output[] = [];
  context.progress({ fraction: from, message });
  for await (const output of context.map(task, input, count)) {
    outputs.push(output);
    context.progress({ fraction: from + ((to - from) * outputs.length) / count, message });
  }
  return outputs;
}

/** For a part of the work, whose progress from 0 to 1 is the whole's from `from` to `to`. */
export function within(context: Context, from: number, to: number): Context {
  return {
    progress: (progress) => context.progress({ ...progress, fraction: from + (to - from) * progress.fraction }),
    map: (task, input, count) => context.map(task, input, count),
  };
}

/** Runs every block on the calling thread. */
export const inlineContext: Context = {
  progress(): void {},
  *map<Input, Output>(task: Task<Input, Output>, input: Input, count: number): Iterable<Output> {
    const runBlock = task.prepare(input);
    for (let block = 0; block < count; block++) yield runBlock(block);
  },
};
