// Bermudan prices in one variable, by methods that share nothing with the simulation.

/** Backward induction by the midpoint rule, for a state whose step is normal with mean decay·y + shift. */
function byQuadrature({ start, decay, shift, spread, range: [from, to], anchor, dates, discount, payoff }) {
  const h = Math.min(spread / 6, (to - from) / 3000);
  // The payoff's kink or jump falls between two points.
  const first = anchor + h * (Math.floor((from - anchor) / h) + 0.5);
  const points = Float64Array.from({ length: Math.ceil((to - from) / h) }, (_, i) => first + i * h);
  const reach = (8 + spread) * spread;
  const expected = (values, y) => {
    const centre = decay * y + shift;
    const low = Math.max(0, Math.ceil((centre - reach - first) / h));
    const high = Math.min(points.length - 1, Math.floor((centre + reach - first) / h));
    const [z, dz] = [(points[low] - centre) / spread, h / spread];
    const shrink = Math.exp(-dz * dz);
    let [density, ratio, total] = [Math.exp((-z * z) / 2), Math.exp(-z * dz - (dz * dz) / 2), 0];
    for (let i = low; i <= high; i++, density *= ratio, ratio *= shrink) total += density * values[i];
    return (discount * total * dz) / Math.sqrt(2 * Math.PI) || 0;
  };
  const payoffs = points.map(payoff);
  let values = payoffs;
  for (let date = dates - 1; date > 0; date--) {
    const later = values;
    values = points.map((y, i) => Math.max(payoffs[i], expected(later, y)));
  }
  return expected(values, start);
}

export function bermudanUnderGbm({ x0, mu, sigma, rate, horizon, dates, strike, payoff }) {
  const [start, dt, deviation] = [Math.log(x0), horizon / dates, sigma * Math.sqrt(horizon)];
  const ends = [start, Math.log(strike), ...[-0.5, 0.5].map((sign) => start + mu * horizon + sign * deviation ** 2)];
  return byQuadrature({
    ...{ start, decay: 1, shift: (mu - sigma ** 2 / 2) * dt, spread: sigma * Math.sqrt(dt) },
    range: [Math.min(...ends) - 7 * deviation, Math.max(...ends) + 7 * deviation],
    ...{ anchor: Math.log(strike), dates, discount: Math.exp(-rate * dt), payoff: (y) => payoff(Math.exp(y)) },
  });
}

export function bermudanUnderOu({ x0, kappa, theta, sigma, rate, horizon, dates, strike, payoff }) {
  const deviation = (time) => sigma * Math.sqrt(-Math.expm1(-2 * kappa * time) / (2 * kappa));
  const [dt, margin] = [horizon / dates, 7 * deviation(horizon)];
  const decay = Math.exp(-kappa * dt);
  return byQuadrature({
    ...{ start: x0, decay, shift: theta * (1 - decay), spread: deviation(dt) },
    range: [Math.min(x0, theta, strike) - margin, Math.max(x0, theta, strike) + margin],
    ...{ anchor: strike, dates, discount: Math.exp(-rate * dt), payoff },
  });
}

/** Explicit finite differences on [0, top], with `x0` on the grid. */
export function bermudanUnderCir({ x0, kappa, theta, sigma, rate, horizon, dates, top, payoff }) {
  const h = x0 / Math.round((400 * x0) / top);
  const points = Float64Array.from({ length: Math.round(top / h) + 1 }, (_, i) => i * h);
  const steps = Math.ceil((1.5 * (horizon / dates) * sigma ** 2 * top) / h ** 2);
  const [dt, last] = [horizon / dates / steps, points.length - 1];
  let [values, next] = [points.map(payoff), points.map(payoff)];
  for (let date = dates - 1; date >= 0; date--) {
    for (let step = 0; step < steps; step++, [values, next] = [next, values]) {
      for (let i = 0; i <= last; i++) {
        const [below, above] = [values[Math.max(i - 1, 0)], values[Math.min(i + 1, last)]];
        const isInside = i > 0 && i < last;
        const slope = (above - below) / (isInside ? 2 * h : h);
        const bend = isInside ? (above - 2 * values[i] + below) / h ** 2 : 0;
        const drift = kappa * (theta - points[i]) * slope + (sigma ** 2 * points[i] * bend) / 2;
        next[i] = values[i] + dt * (drift - rate * values[i]);
      }
    }
    if (date > 0) values = values.map((value, i) => Math.max(value, payoff(points[i])));
  }
  return values[Math.round(x0 / h)];
}
