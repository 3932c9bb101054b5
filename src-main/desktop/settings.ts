// What the shell remembers between launches.
import { readFileSync } from "node:fs";
import type { Rectangle } from "electron";
import { z } from "zod";

/** A window is restored only if this much of it, each way, is on some screen. */
const LEAST_VISIBLE: number = 100;

const settingsSchema = z.object({
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int().positive(), height: z.int().positive() }).optional(),
  maximised: z.boolean().default(false),
});

export type Settings = z.infer<typeof settingsSchema>;

/** A missing or damaged file gives the defaults: nothing in it is worth stopping for. */
export function loadSettings(path: string): Settings {
  try {
    return settingsSchema.parse(JSON.parse(readFileSync(path, "utf8")));
  } catch {
    return settingsSchema.parse({});
  }
}

/** The saved place, unless its screen has been unplugged. */
export function placeWindow({ bounds }: Settings, screens: readonly Rectangle[]): Partial<Rectangle> {
  const overlap = (a: number, aSize: number, b: number, bSize: number): number =>
    Math.min(a + aSize, b + bSize) - Math.max(a, b);
  const shows = (screen: Rectangle): boolean =>
    bounds !== undefined &&
    Math.min(
      overlap(bounds.x, bounds.width, screen.x, screen.width),
      overlap(bounds.y, bounds.height, screen.y, screen.height),
    ) >= LEAST_VISIBLE;
  return bounds && screens.some(shows) ? bounds : { width: 1440, height: 900 };
}
