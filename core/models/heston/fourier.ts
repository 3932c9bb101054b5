// The characteristic function of Heston's model, with Bates's jumps, and European options from it by Lewis's (2001) integral.
import { integrate } from "../../numerics/math/quadrature.ts";
import type { Parameters } from "../parts/parameters.ts";

type Complex = [re: number, im: number];

/**
 * log E[(S/F)^s] as a function of s = p + iu, in the form of Albrecher and others (2007), which never crosses the
 * logarithm's branch cut. Each call overwrites the last one's result.
 */
export function logMomentOf(parameters: Parameters, years: number): (p: number, u: number) => Complex {
  const { v0, kappa, theta, xi, rho, jumpRate = 0, jumpMean = 0, jumpSpread = 0 } = parameters;
  const [xi2, jumps, half] = [xi * xi, jumpRate * years, jumpSpread ** 2 / 2];
  const compensator = Math.expm1(jumpMean + half);
  const result: Complex = [0, 0];
  return (p, u) => {
    // b = κ − ρξs, and d = √(b² + ξ²s(1 − s)).
    const bRe = kappa - rho * xi * p;
    const bIm = -rho * xi * u;
    const zRe = bRe * bRe - bIm * bIm + xi2 * (p * (1 - p) + u * u);
    const zIm = 2 * bRe * bIm + xi2 * u * (1 - 2 * p);
    const root = Math.sqrt((Math.sqrt(zRe * zRe + zIm * zIm) + Math.abs(zRe)) / 2);
    const dRe = zRe >= 0 ? root : Math.abs(zIm) / (2 * root);
    const dIm = zRe >= 0 ? zIm / (2 * root) : zIm < 0 ? -root : root;
    // m = b − d, e = 1 − exp(−dT), and q = 1 + me/(2d).
    const mRe = bRe - dRe;
    const mIm = bIm - dIm;
    const decay = Math.exp(-dRe * years);
    const eRe = 1 - decay * Math.cos(dIm * years);
    const eIm = decay * Math.sin(dIm * years);
    const over = 0.5 / (dRe * dRe + dIm * dIm);
    const hRe = (eRe * dRe + eIm * dIm) * over;
    const hIm = (eIm * dRe - eRe * dIm) * over;
    const qRe = 1 + mRe * hRe - mIm * hIm;
    const qIm = mRe * hIm + mIm * hRe;
    const size = qRe * qRe + qIm * qIm;
    // The logarithm is κθ(mT − 2 log q)/ξ² − v₀·s(1 − s)·e/(2dq).
    const wRe = (hRe * qRe + hIm * qIm) / size;
    const wIm = (hIm * qRe - hRe * qIm) / size;
    const sRe = p * (1 - p) + u * u;
    const sIm = u * (1 - 2 * p);
    const level = (kappa * theta) / xi2;
    result[0] = level * (mRe * years - Math.log(size)) - v0 * (sRe * wRe - sIm * wIm);
    result[1] = level * (mIm * years - 2 * Math.atan2(qIm, qRe)) - v0 * (sRe * wIm + sIm * wRe);
    if (jumps > 0) {
      const [length, angle] = [Math.exp(jumpMean * p + half * (p * p - u * u)), u * (jumpMean + 2 * half * p)];
      result[0] += jumps * (length * Math.cos(angle) - 1 - compensator * p);
      result[1] += jumps * (length * Math.sin(angle) - compensator * u);
    }
    return result;
  };
}

/** The time at which E[S^p] becomes infinite (Andersen and Piterbarg 2007). */
export function explosionTime({ kappa, xi, rho }: Parameters, p: number): number {
  const b = kappa - rho * xi * p;
  const discriminant = b * b - xi * xi * p * (p - 1);
  const root = Math.sqrt(Math.abs(discriminant));
  if (discriminant < 0) return (2 * Math.atan2(root, -b)) / root;
  return b >= 0 ? Infinity : Math.log((b - root) / (b + root)) / root;
}

/** The characteristic function of log(S/F) − origin. */
export function hestonCharacteristic(parameters: Parameters, years: number, u: number, origin: number): Complex {
  const [size, angle] = logMomentOf(parameters, years)(0, u);
  return [Math.exp(size) * Math.cos(angle - u * origin), Math.exp(size) * Math.sin(angle - u * origin)];
}

/** E[(S − K)₊], undiscounted. */
export function hestonCall(parameters: Parameters, years: number, forward: number, strike: number): number {
  const [moneyness, logMoment] = [Math.log(forward / strike), logMomentOf(parameters, years)];
  let cutoff = 10;
  while (cutoff < 1e5 && logMoment(0.5, cutoff)[0] > -30) cutoff *= 2;
  const integrand = (u: number): number => {
    const [size, angle] = logMoment(0.5, u);
    return (Math.exp(size) * Math.cos(angle + u * moneyness)) / (u * u + 0.25);
  };
  return forward - (Math.sqrt(forward * strike) / Math.PI) * integrate(integrand, 0, cutoff, 300);
}
