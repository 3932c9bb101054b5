/** Kept equal to the package's version by a test. */
export const version: string = "0.1.0";
