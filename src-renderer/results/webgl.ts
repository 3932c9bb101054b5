let isPresent: boolean | undefined;

/** Asking is slow, so it waits until the user wants 3D. */
export function hasWebGl(): boolean {
  return (isPresent ??= document.createElement("canvas").getContext("webgl") !== null);
}
