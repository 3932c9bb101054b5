import { z } from "zod";
import { choiceOf, formulaText, optionsIn } from "../../../base/options.ts";

export const exerciseMethodTitles = {
  "least-squares": "Least squares",
  quantization: "Quantization",
  malliavin: "Malliavin conditional expectations",
} as const;

const [exercising, driving] = [optionsIn("Early exercise"), optionsIn("Backward equation")];
const methodSchema = choiceOf(exerciseMethodTitles).default("least-squares");

const exerciseSchema = z.strictObject({
  dates: exercising(z.int().min(1).max(365), "Exercise dates", "Evenly spaced after the start"),
  method: exercising(methodSchema, "Method", "How the continuation value is estimated"),
  today: exercising(z.boolean().default(false), "Today too", "The price is then at least today's payoff"),
  upperBound: exercising(z.boolean().default(true), "Find an upper bound", "Its time grows as the square of the dates"),
});

/** A typed f in −dY = f dt − Z dW, or the rates of a hedger who lends at one and borrows at another. */
const driverSchema = z.strictObject({
  formula: driving(formulaText.optional(), "f", "In −dY = f dt − Z dW, with x, t, y and z", { flag: "driver" }),
  lending: driving(z.number().optional(), "Lending rate", "Earned on cash", { flag: "lending" }),
  borrowing: driving(z.number().optional(), "Borrowing rate", "Paid on debt", { flag: "borrowing" }),
});

export const backwardShape = {
  exercise: exercising(
    exerciseSchema.optional(),
    "May be exercised early",
    "Valued between a lower and an upper bound",
  ),
  driver: driving(driverSchema.optional(), "Driver", "Values and hedges under a nonlinear rule", { unset: "None" }),
};

export type ExerciseSpec = z.infer<typeof exerciseSchema>;
