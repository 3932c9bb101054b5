// Headers, cells, calendars and layouts as particular sources write them. Each file is synthetic.
import { describe, expect, it } from "vitest";
import { runAnalysis } from "../../../core/analyses/run.ts";
import { DAY, HOUR, isoDate } from "../../../core/datasets/time.ts";
import { RandomStream } from "../../../core/numerics/random/stream.ts";
import { readText, valuesOf } from "../../support/data.ts";
import { walk, weekdays, months, hours, partsOf, table, daily, doubtsOf } from "../../support/series-files.ts";

describe("a header", () => {
  it("that is a name short leaves a leading column of dates unnamed", async () => {
    const { summary } = await readText(table("A,B", weekdays(30), (y, m, d) => `${y}${m}${d},1.5`));
    expect(summary).toMatchObject({ first: "2018-12-03", columns: [{ name: "A", max: 1.5 }, { name: "B" }] });
  });

  it("is not a row of frequencies, nor the end of a comment", async () => {
    const rows = (header) => table(header, months(30, 3), (y, m) => `${y}-${m},${y / 7}`);
    expect((await readText(rows(",Sydney,Perth\nFrequency,Quarter,Quarter"))).summary.defaultColumn).toBe("Sydney");
    expect((await readText(rows("# monthly,mean\n# date,average").replaceAll(",", " "))).summary.read.headerLine).toBe(
      0,
    );
  });
});

describe("cells with spaces", () => {
  const values = walk(40);

  it("stay whole where tabs give every row one width", async () => {
    const rows = months(40).map((time, i) => `${isoDate(time).slice(0, 7).replace("-", "")}\t  ${values[i]}\t 1.5`);
    const imported = await readText(["% Factors", "% Month\tAgg Liq.\tTraded Liq (V)", ...rows].join("\n"));
    expect(imported.dataset.columns.map(({ name }) => name)).toEqual(["Agg Liq.", "Traded Liq (V)"]);
    expect(valuesOf(imported, "Agg Liq.")).toEqual(values);
  });

  it("do not shift a row's later values where some have a flag", async () => {
    const head = ["unit,geo\\time", ...values.map((_, i) => `${2020 - i} `)];
    const row = (name, every) => [name, ...values.map((value, i) => (i % every === 0 ? `${value} p` : `${value} `))];
    const imported = await readText(
      [head, row("NR,AT", 7), row("NR,BE", 3), row("NR,CZ", 40)].map((cells) => cells.join("\t")).join("\n"),
    );
    expect(valuesOf(imported, "NR,BE")).toEqual(values.toReversed());
  });
});

describe("a split", () => {
  it("that only some rows have is adjusted once", async () => {
    const values = walk(120);
    const mixed = values.map((value, i) => (i < 60 || (i > 68 && i < 71) ? Number((value / 15).toFixed(5)) : value));
    const adjusted = valuesOf(await readText(daily(mixed), { adjust: true }));
    adjusted.forEach((value, i) => expect(value).toBeCloseTo(values[i], 3));
  });

  it("is not seen in a move across a year with no rows", async () => {
    const times = [...weekdays(60), ...weekdays(60, Date.UTC(2020, 5, 1))];
    const values = walk(120).map((value, i) => (i < 60 ? value : 2 * value));
    expect(await doubtsOf(table("Date,Close", times, (...parts) => isoDate(parts[3]), values))).toEqual([]);
  });
});

it("a session that opens on Sunday evening is Monday's", async () => {
  const isOpen = (time) => {
    const hour = ((time - Date.UTC(2024, 0, 14)) / HOUR) % 168;
    return hour >= 18 && hour < 137 && hour % 24 !== 17;
  };
  const times = hours(24 * 57).filter(isOpen);
  const { dataset } = await readText(table("Time,Close", times, (...parts) => new Date(parts[3]).toISOString()));
  const { statistics } = await runAnalysis({ analysis: "estimate", model: "gbm" }, dataset);
  expect(252 * statistics.years).toBeCloseTo(40, 0);
});

describe("with no header", () => {
  it("a price in ticks is preferred to an order's number and a size", async () => {
    const random = new RandomStream(3);
    const whole = (most) => Math.ceil(most * random.uniform());
    const rows = walk(200, 1, 0.001).map((price, i) => [
      isoDate(weekdays(200)[i]),
      whole(3e8),
      whole(500),
      Math.round(1e4 * price),
    ]);
    expect((await readText(rows.join("\n"))).dataset.defaultColumn).toBe("Column 4");
  });

  it("a name, a year and a quarter make a long table", async () => {
    const rows = ["AK", "AL"].flatMap((name, seed) =>
      walk(24, seed).map((value, i) => [name, 1990 + (i >> 2), 1 + (i % 4), value]),
    );
    const imported = await readText(rows.join("\n"));
    expect(valuesOf(imported, "AL")).toEqual(walk(24, 1));
    expect(isoDate(imported.dataset.time[5])).toBe("1991-04-01");
  });
});

it("a short JSON reply is read for its prices, and not for its longer metadata", async () => {
  const meta = Object.fromEntries(walk(40).map((value, i) => [`field${i}`, value]));
  const reply = {
    meta: { ...meta, validRanges: [..."abcdefgh"] },
    timestamp: weekdays(4).map((time) => time / 1000),
    indicators: { quote: [{ open: walk(4, 2), close: walk(4) }] },
  };
  const imported = await readText(JSON.stringify({ chart: { result: [reply] } }));
  expect([[...imported.dataset.time], valuesOf(imported)]).toEqual([weekdays(4), walk(4)]);
});

it("Sydney's openings in UTC are read as its dates, though the newest bar has the time of the last trade", async () => {
  const stamps = weekdays(40).map((day, i) => (i < 39 ? day - HOUR : day + 5 * HOUR) / 1000);
  const { dataset } = await readText(["timestamp,close", ...walk(40).map((value, i) => [stamps[i], value])].join("\n"));
  expect([...dataset.time]).toEqual(weekdays(40));
});

it("months across the top may be written as 2008.01", async () => {
  const heads = months(30).map((time) => isoDate(time).slice(0, 7).replace("-", "."));
  const imported = await readText(`Name,${heads}\nNorth,${walk(30)}\nSouth,${walk(30, 2)}`);
  expect([[...imported.dataset.time], valuesOf(imported)]).toEqual([months(30), walk(30)]);
});

it("a few decades of yearly returns are recognised with no name to go by", async () => {
  const seen = [];
  for (let seed = 1; seed <= 40; seed++) {
    const random = new RandomStream(seed);
    const returns = Array.from({ length: 90 }, () => (11 + 19 * random.normal()).toFixed(2));
    seen.push(...(await doubtsOf(table("Year,Stocks", months(90, 12), (y) => y - 80, returns))));
  }
  expect(seen.filter((code) => code === "looks-like-returns").length).toBeGreaterThan(34);
});

it("a yearly table beside a quarterly one keeps its own years", async () => {
  const [yearly, quarterly] = [walk(12), walk(40, 2)];
  const rows = quarterly.map((value, i) => [
    i < 12 ? 1990 + i : "",
    yearly[i] ?? "",
    "",
    `${1995 + (i >> 2)}Q${1 + (i % 4)}`,
    value,
  ]);
  const { dataset } = await readText([",Yearly GDP,,,Quarterly GDP", ...rows].join("\n"));
  const years = [...dataset.time.filter((_, row) => dataset.columns[0].values[row] > 0)].map(isoDate);
  expect(years).toEqual(yearly.map((_, i) => `${1990 + i}-01-01`));
});

it("a year and a month in any language beat a date of release that few rows have", async () => {
  const rows = months(40).map((time, i) => [
    ...partsOf(time).slice(0, 2).map(Number),
    walk(40)[i],
    i > 30 ? isoDate(time + 45 * DAY) : "",
  ]);
  expect([...(await readText(["AR,MANUDUR,VISITALA,UTGAFA", ...rows].join("\n"))).dataset.time]).toEqual(months(40));
});

it("a daily history under shares of the spot is a series, and not thousands of expiries", async () => {
  const rows = weekdays(100).map((time, i) => [isoDate(time), ...[1, 2, 3].map((seed) => walk(100, seed)[i])]);
  expect((await readText(["Date,90%,100%,110%", ...rows].join("\n"))).dataset.kind).toBe("series");
});

it("a split that a month's own move hides is still named", async () => {
  const monthly = (factor) => {
    const values = walk(200, 4, 0.04).map((value, i) => (5 * value * (i < 100 ? 1 : factor)).toFixed(2));
    return table("Date,PRC", months(200), (...parts) => isoDate(parts[3]), values);
  };
  expect((await readText(monthly(0.41))).summary.doubts).toMatchObject([
    { message: expect.stringMatching(/steps hide/) },
  ]);
  expect(await doubtsOf(monthly(1))).toEqual([]);
});

it("cells that are wrapped to keep Excel off them are read for what they hold", async () => {
  const { dataset } = await readText(table("Date,Close", weekdays(30), (...parts) => `="${isoDate(parts[3])}"`));
  expect([...dataset.time]).toEqual(weekdays(30));
});

it("a long history of yields is a series, though its corner says Maturity", async () => {
  const rows = months(200).map((time, i) => [isoDate(time), ...[1, 2, 3].map((seed) => walk(200, seed)[i])]);
  expect((await readText(["Maturity,1Y,5Y,10Y", ...rows].join("\n"))).dataset.kind).toBe("series");
});

it("Taiwanese years are told by their Sundays, in the years of trading on Saturdays, by the names, or by the flag", async () => {
  const days = Array.from({ length: 30 }, (_, i) => Date.UTC(1999, 5, 1 + i)).filter((time) =>
    new Date(time).getUTCDay(),
  );
  const written = (times) => table("Date,Close", times, (year, month, day) => `${year - 1911}/${month}/${day}`);
  expect([...(await readText(written(days))).dataset.time]).toEqual(days);
  const few = days.slice(0, 4);
  expect([...(await readText(written(few).replace("Close", "收盤價"))).dataset.time]).toEqual(few);
  expect([...(await readText(written(few), { timeCoding: "minguo" })).dataset.time]).toEqual(few);
});

it("a table whose dates start again under other names is a second one", async () => {
  const own = (header, seed) => table(header, weekdays(40), (...parts) => isoDate(parts[3]), walk(40, seed));
  const { dataset } = await readText(`${own("Date,USD", 1)}\n\n${own("Date,THB", 2)}`);
  expect([...dataset.columns[0].values]).toEqual(walk(40, 1));
});

it("a split that hides in a day's large move is named once the plain ones are mended", async () => {
  const values = walk(300).map((value, i) => (4 * value * (i < 100 ? 1 : 0.555) * (i < 200 ? 1 : 0.25)).toFixed(2));
  const text = table("Date,Close", weekdays(300), (...parts) => isoDate(parts[3]), values);
  expect((await readText(text, { adjust: true })).summary.doubts).toMatchObject([{ code: "unadjusted-split" }]);
});

it("months across the top may be in full-width digits", async () => {
  const heads = Array.from(
    { length: 12 },
    (_, i) => `${String(i + 1).replace(/\d/g, (digit) => "０１２３４５６７８９"[digit])}月`,
  );
  const rows = [0, 1, 2].map((i) => [`${2008 + i}年`, ...walk(12, i + 1)]);
  expect([...(await readText([["西暦", ...heads], ...rows].join("\n"))).dataset.time]).toEqual(months(36));
});

it("series that run across are named by their words, though those repeat and a column of figures does not", async () => {
  const heads = months(8, 3).map((time, i) => `${partsOf(time)[0]} Q${(i % 4) + 1}`);
  const rows = ["Index", "Energy", "Index", "Energy"].map((name, i) => [name, ...walk(9, i + 1)]);
  const { dataset } = await readText([["Name", ...heads, "Total"], ...rows].join("\n"));
  expect(dataset.columns.map(({ name }) => name.split(" ")[0])).toEqual(["Index", "Energy", "Index", "Energy"]);
});

it("a header that is one name short stays where its dates line up", async () => {
  const rows = weekdays(30).map((time, i) => ["ABC", isoDate(time), walk(30)[i], 7]);
  expect(valuesOf(await readText(["Ticker,Trade Date,Close", ...rows].join("\n")), "Close")).toEqual(walk(30));
});

it("two trades in each option do not make its prices volatilities", async () => {
  const rows = [12, 13, 14, 15, 16, 17].flatMap((strike) =>
    [0, 0.05].map((tick) => [
      "2016-06-01",
      "2016-07-20",
      strike,
      "C",
      ...[0, 0.1].map((half) => (30 / (strike - 5) - 2 + tick + half).toFixed(2)),
    ]),
  );
  const { dataset } = await readText(["quote_date,expiration,strike,type,bid,ask", ...rows].join("\n"));
  expect(dataset.quotes.bid[0]).toBe(2.29);
});

it("a column that starts late, after a run of ellipses, is kept", async () => {
  const rows = months(60).map((time, i) => [isoDate(time), walk(60)[i], i < 40 ? "…" : walk(60, 2)[i]]);
  const imported = await readText(["Date,Oil,Rubber", ...rows].join("\n"));
  expect(valuesOf(imported, "Rubber").slice(40)).toEqual(walk(60, 2).slice(40));
});
