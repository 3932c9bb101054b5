// Reads and writes an option by its path in a spec, such as `model.variables.0.x0`.

function read(object: unknown, key: string): unknown {
  const holds = typeof object === "object" && object !== null && Object.hasOwn(object, key);
  return holds ? (object as Record<string, unknown>)[key] : undefined;
}

export function valueAtPath(object: unknown, path: string): unknown {
  return path.split(".").reduce(read, object);
}

/** A copy with that value. Undefined removes the entry. */
export function withValueAtPath<T>(object: T, path: string, value: unknown): T {
  const [key, ...rest] = path.split(".");
  const inner = rest.length === 0 ? value : withValueAtPath(read(object, key), rest.join("."), value);
  if (Array.isArray(object))
    return (inner === undefined ? object.toSpliced(Number(key), 1) : object.with(Number(key), inner)) as T;
  const entries = Object.entries({ ...(object as object | undefined), [key]: inner });
  return Object.fromEntries(entries.filter(([, entry]) => entry !== undefined)) as T;
}
