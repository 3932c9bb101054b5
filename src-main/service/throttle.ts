/** Passes on the first call, and after that at most one in each interval. The rest are dropped. */
export function throttled<T>(milliseconds: number, listener: (value: T) => void): (value: T) => void {
  let last = -Infinity;
  return (value) => {
    if (performance.now() - last < milliseconds) return;
    last = performance.now();
    listener(value);
  };
}
