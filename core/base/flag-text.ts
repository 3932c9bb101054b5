// Reads the text of a flag's value. The command line puts the flag's name before a refusal.
import { DriftlabError } from "./errors.ts";

export function misread(message: string): never {
  throw new DriftlabError("wrong-flags", message);
}

export function readNumber(text: string): number {
  return text.trim() === "" || !Number.isFinite(Number(text)) ? misread("It must be a number.") : Number(text);
}

export function readList(text: string): string[] {
  return text.split(",").map((item) => item.trim());
}

export function readNumbers(text: string): number[] {
  return readList(text).map(readNumber);
}

export function readOneOrMany(text: string): number | number[] {
  return text.includes(",") ? readNumbers(text) : readNumber(text);
}

export function readPair(text: string): [name: string, value: string] {
  const at = text.lastIndexOf("=");
  return at < 1 ? misread("Write it as NAME=VALUE.") : [text.slice(0, at), text.slice(at + 1)];
}

/** A pair whose name is a parameter's, and so holds no second pair. */
export function readAssignment(text: string): [name: string, value: string] {
  return /=.*,.*=/.test(text) ? misread("Give each NAME=VALUE a flag of its own.") : readPair(text);
}
