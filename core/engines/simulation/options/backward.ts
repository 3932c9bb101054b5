import { z } from "zod";
import { choiceOf } from "../../../base/options.ts";

export const exerciseMethodTitles = {
  "least-squares": "Least squares",
  quantization: "Quantization",
  malliavin: "Malliavin conditional expectations",
} as const;

const exerciseSchema = z.strictObject({
  /** Evenly spaced after the start. */
  dates: z.int().min(1).max(365),
  method: choiceOf(exerciseMethodTitles).default("least-squares"),
  /** Whether the start is an exercise date too. */
  today: z.boolean().default(false),
  /** The dual bound takes a time that grows as the square of the dates. */
  upperBound: z.boolean().default(true),
});

/** A typed f in −dY = f dt − Z dW, or the rates of a hedger who lends at one and borrows at another. */
const driverSchema = z.strictObject({
  formula: z.string().optional(),
  lending: z.number().optional(),
  borrowing: z.number().optional(),
});

export const backwardShape = { exercise: exerciseSchema.optional(), driver: driverSchema.optional() };

export type ExerciseSpec = z.infer<typeof exerciseSchema>;
