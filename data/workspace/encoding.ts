// A dataset as JSON for its structure and raw bytes for its numbers.
import type { Dataset } from "../../core/datasets/dataset.ts";

export interface EncodedDataset {
  readonly layout: string;
  readonly arrays: readonly Uint8Array[];
}

export function encodeDataset(dataset: Dataset): EncodedDataset {
  const arrays: Uint8Array[] = [];
  const layout = JSON.stringify(dataset, (_, value: unknown) =>
    value instanceof Float64Array
      ? { array: arrays.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength)) - 1 }
      : value,
  );
  return { layout, arrays };
}

export function decodeDataset({ layout, arrays }: EncodedDataset): Dataset {
  return JSON.parse(layout, (_, value: unknown) => {
    const position = typeof value === "object" && value !== null && "array" in value ? value.array : undefined;
    // The copy aligns the bytes, which a Float64Array needs.
    return typeof position === "number" ? new Float64Array(new Uint8Array(arrays[position]).buffer) : value;
  }) as Dataset;
}
