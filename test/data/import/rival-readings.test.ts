// Other files of the kinds in series-cases.test.ts, and clean ones that must be left alone.
import { describe, expect, it } from "vitest";
import { runAnalysis } from "../../../core/analyses/run.ts";
import { DAY, HOUR, isoDate } from "../../../core/datasets/time.ts";
import { RandomStream } from "../../../core/numerics/random/stream.ts";
import { codesOf, readText, refusal, valuesOf } from "../../support/data.ts";

function walk(count, seed = 1, volatility = 0.01) {
  const random = new RandomStream(seed);
  let price = 80;
  return Array.from({ length: count }, () => Number((price *= Math.exp(volatility * random.normal())).toFixed(2)));
}

const weekdays = (count, from = Date.UTC(2018, 11, 3)) =>
  Array.from({ length: count }, (_, i) => from + (i + 2 * Math.floor(i / 5)) * DAY);
const months = (count, step = 1) => Array.from({ length: count }, (_, i) => Date.UTC(2008, step * i));
const hours = (count, step = 1) => Array.from({ length: count }, (_, i) => Date.UTC(2024, 0, 13) + i * step * HOUR);
const partsOf = (time) => isoDate(time).split("-");
const table = (header, times, write, values = walk(times.length)) =>
  [header, ...times.map((time, i) => `${write(...partsOf(time), time)},${values[i]}`)].join("\n");
const daily = (values, name = "Close") =>
  table(`Date,${name}`, weekdays(values.length), (...parts) => isoDate(parts[3]), values);
const doubtsOf = async (text, options?) =>
  ((await readText(text, options)).summary.doubts ?? []).map(({ code }) => code);
const hourOf = (time) => (time % DAY) / HOUR;
const monthName = (time) => new Date(time).toUTCString().slice(8, 11);

describe("times", () => {
  it.each([
    ["year.quarter", "Period", months(40, 3), (y, m) => `${y}.${(+m + 2) / 3}`],
    ["quarter before year", "Quarter", months(40, 3), (y, m) => `${(+m + 2) / 3}Q${y.slice(2)}`],
    ["year.month with no zero", "Date", months(40), (y, m) => `${y}.${+m}`],
    ["bare years", "TIME", months(15, 12), (y) => y],
    ["year and period", "year,period", months(40), (y, m) => `${y},M${m}`],
    [
      "a year on its first quarter only",
      "Year,Quarter",
      months(40, 3),
      (y, m) => `${+m === 1 ? y : ""},${(+m + 2) / 3}`,
    ],
    ["the first of each month", "Date", months(40), (y, m) => `01/${m}/${y}`],
    ["Excel's short months", "Date", months(40), (y, m, d, time) => `${+y - 2000}-${monthName(time)}`],
    [
      "Japanese eras",
      "基準日",
      weekdays(200),
      (y, m, d, time) => `${time < Date.UTC(2019, 4) ? `H${y - 1988}` : "R1"}.${+m}.${+d}`,
    ],
    ["Taiwanese years that pass 99", "日期", weekdays(60, Date.UTC(2010, 11, 6)), (y, m, d) => `${y - 1911}/${m}/${d}`],
    ["day first with no marks", "Date", weekdays(60), (y, m, d) => `${d}${m}${y}`],
    ["SAS's days, by their weekends", "date", weekdays(60), (y, m, d, time) => (time - Date.UTC(1960, 0)) / DAY],
    ["a century digit", "Date", weekdays(60), (y, m, d) => `${y - 1900}${m}${d}`],
    ["Thai years", "Date", weekdays(60), (y, m, d) => `${d}/${m}/${+y + 543}`],
    ["fiscal years", "Year", months(12, 12), (y) => `${y}-${`${+y + 1}`.slice(2)}`],
    ["unnamed years and months", ",", months(40), (y, m, d, time) => `${y},${monthName(time)}`],
    [
      "hours named by their end",
      "Date,Hour Ending",
      hours(72),
      (y, m, d, time) => `${y}-${m}-${d},${hourOf(time) + 1}:00`,
    ],
    ["ISO hours", "period", hours(48), (y, m, d, time) => new Date(time).toISOString().slice(0, 13)],
    ["running seasons", "SEAS,YR", months(40), (y, m) => `${"DJFMAMJJASONDJ".slice(m - 1, +m + 2)},${y}`],
    [
      "epoch times under any name",
      ",Start",
      hours(48),
      (y, m, d, time) => `${(time - hours(1)[0]) / HOUR},${time / 1000}.0`,
    ],
    ["swapped ISO dates", "Date", weekdays(200), (y, m, d) => (d <= 12 ? `${y}-${d}-${m}` : `${y}-${m}-${d}`)],
    ["Tokyo's midnights", "Date", weekdays(60), (y, m, d, time) => new Date(time - 9 * HOUR).toISOString()],
    [
      "half-hour slots",
      "Date,時刻コード",
      hours(144, 0.5),
      (y, m, d, time) => `${y}/${m}/${d},${2 * hourOf(time) + 1}`,
    ],
    [
      "slots with no known name",
      "Date,Nr",
      hours(192, 0.25),
      (y, m, d, time) => `${y}${m}${d},${4 * hourOf(time) + 1}`,
    ],
    [
      "ranges of hours",
      "Date,Hours",
      hours(72),
      (y, m, d, time) => `${d}-${m}-${y},${`0${hourOf(time)}`.slice(-2)} - ${`0${hourOf(time) + 1}`.slice(-2)}`,
    ],
  ])("are read from %s", async (_, header, times, write) => {
    const imported = await readText(table(`${header},Value`, times, write));
    expect([[...imported.dataset.time], valuesOf(imported)]).toEqual([times, walk(times.length)]);
    expect(imported.summary.doubts).toBeUndefined();
  });

  it("are put back when they were sorted after a swap", async () => {
    const [header, ...rows] = table("Date,Close", weekdays(500), (y, m, d) =>
      d <= 12 ? `${y}-${d}-${m}` : `${y}-${m}-${d}`,
    ).split("\n");
    expect(valuesOf(await readText([header, ...rows.sort()].join("\n")))).toEqual(walk(500));
  });

  it("are a question where seconds and serial dates fit alike", async () => {
    const text = ["Time,Price", ...walk(50).map((price, i) => `${34_200 + i},${price}`)].join("\n");
    expect(await refusal(() => readText(text))).toMatchObject({ code: "ambiguous", field: "data.read.timeCoding" });
    expect((await readText(text, { timeCoding: "serial" })).summary.first).toBe("1993-08-19");
  });

  it("may be months across, or hours across", async () => {
    const values = walk(72);
    const rows = (width, lead) =>
      Array.from({ length: 72 / width }, (_, i) => [lead(i), ...values.slice(width * i, width * (i + 1)), 1]);
    const byYear = await readText(
      [["Year", ...months(12).map(monthName), "Annual"], ...rows(12, (i) => 2008 + i)].join("\n"),
    );
    const byDay = await readText(
      [["Date", ...hours(24).map((_, i) => `H${i + 1}`), "Base"], ...rows(24, (i) => `2024-01-${13 + i}`)].join("\n"),
    );
    expect([[...byYear.dataset.time], valuesOf(byYear)]).toEqual([months(72), values]);
    expect([[...byDay.dataset.time], valuesOf(byDay)]).toEqual([hours(72), values]);
  });

  it("may be fiscal years with months across, months with years across, or months under years", async () => {
    const [values, names] = [walk(72), months(72).map(monthName)];
    const fiscal = [
      ["FY", ...names.slice(9, 21)],
      ...[0, 1, 2, 3].map((i) => [2009 + i, ...values.slice(9 + 12 * i, 21 + 12 * i)]),
    ];
    const down = [
      ["Month", 2008, 2009, 2010, 2011, 2012, 2013],
      ...names.slice(0, 12).map((name, m) => [name, ...values.filter((_, i) => i % 12 === m)]),
    ];
    const under = [
      ["", ...names.map((name, i) => (name === "Jan" ? 2008 + i / 12 : ""))],
      ["Maturity", ...names],
      [5, ...values],
    ];
    for (const [rows, from, to] of [
      [fiscal, 9, 57],
      [down, 0, 72],
      [under, 0, 72],
    ]) {
      const imported = await readText(rows.join("\n"));
      expect([[...imported.dataset.time], valuesOf(imported)]).toEqual([
        months(72).slice(from, to),
        values.slice(from, to),
      ]);
    }
  });

  it("that are a step apart in two files lower a joint verdict", async () => {
    const [first, noise] = [walk(200), walk(200, 2, 0.004)];
    const second = first.map((value, i) => value * noise[i]);
    const codesAt = async (shift) => {
      const files = [daily(first, "A"), daily(second.slice(shift), "B")].map(
        async (text) => (await readText(text)).dataset,
      );
      return codesOf(await runAnalysis({ analysis: "joint", model: "gbm", others: [{}] }, await Promise.all(files)));
    };
    expect(await codesAt(1)).toContain("shifted-times");
    expect(await codesAt(0)).not.toContain("shifted-times");
  });

  it("do not run across a strip of 24 futures, nor come from a daily column of hours", async () => {
    const strip = weekdays(60).map((time, i) => [isoDate(time), ...hours(24).map((_, k) => walk(60)[i] + k / 10)]);
    expect((await readText([["Date", ...hours(24).map((_, k) => k + 1)], ...strip].join("\n"))).summary.rows).toBe(60);
    expect(
      (
        await readText(
          daily(
            walk(60).map((value) => Math.round(value / 4)),
            "Hours",
          ),
        )
      ).summary.defaultColumn,
    ).toBe("Hours");
  });

  it("of several frequencies in one column give the commonest", async () => {
    const coarse = months(16, 3).map((time) => `${partsOf(time)[0]} Q${(+partsOf(time)[1] + 2) / 3},1`);
    const text = table(
      ["Title,Output", "Release date,15-05-2025", ...coarse].join("\n"),
      months(48),
      (y, m, d, time) => `${y} ${monthName(time)}`,
    );
    expect(valuesOf(await readText(text), "Output")).toEqual(walk(48));
  });

  it("belong to the values that their heading names", async () => {
    const rows = weekdays(30).map(
      (time, i) => `${isoDate(time)},${walk(30)[i]},${i < 20 ? `${isoDate(time + 7 * DAY)},${i + 0.5}` : ","}`,
    );
    const { dataset } = await readText(["date_coal,coal,date_gas,gas", ...rows].join("\n"));
    expect(dataset.columns[1].values[dataset.time.indexOf(weekdays(6)[5])]).toBe(0.5);
  });

  it("of a thin market that never closes keep the calendar", async () => {
    const random = new RandomStream(3);
    const times = hours(3000, 0.5).filter(() => random.uniform() < 0.15);
    const { summary } = await readText(table("Time,Close", times, (y, m, d, time) => new Date(time).toISOString()));
    expect(summary.notes.join()).toMatch("in calendar time");
  });

  it("that are not understood are a doubt that names the column", async () => {
    const { summary } = await readText(table("Stage,Value", months(30), (y, m) => `FY${y}#${m}`));
    expect(summary.doubts).toEqual([{ code: "time-column", message: expect.stringContaining('"Stage"') }]);
  });
});

describe("keys", () => {
  const long = (names) =>
    [
      "Date,Name,Value",
      ...weekdays(30).flatMap((time, i) => names(i).map((name, k) => `${isoDate(time)},${name},${walk(30, k)[i]}`)),
    ].join("\n");

  it("that differ only invisibly are one", async () => {
    const { summary } = await readText(long((i) => [i % 2 ? "A\u00a0B" : "A B\u200b", "C"]));
    expect(summary.columns).toMatchObject([{ name: "A B", missing: 0 }, { name: "C" }]);
  });

  it("spelt in another case are one, and a code that is constant in each is not the default", async () => {
    const text = long((i) => [i === 0 ? "aa" : "AA", "BB"])
      .replace("Name,Value", "Name,PT,Load")
      .replace(/,(aa|BB),/gi, (key) => `${key}${key === ",BB," ? 7 : 3},`);
    expect((await readText(text)).summary).toMatchObject({ defaultColumn: "Load AA", columns: { length: 4 } });
  });

  it("that stand on their first row alone are filled down", async () => {
    const rows = ["A", "B"].flatMap((name, k) =>
      weekdays(20).map((time, i) => `${i ? "" : name},${isoDate(time)},${walk(20, k)[i]}`),
    );
    const imported = await readText(["Contract,Date,Close", ...rows].join("\n"), {
      roles: [{ column: "Contract", role: "key" }],
    });
    expect(valuesOf(imported, "B")).toEqual(walk(20, 1));
  });

  it("that are absent leave a doubt", async () =>
    expect(await doubtsOf(long(() => ["A", "A"]))).toEqual(["conflicting-rows"]));
});

describe("values", () => {
  it("in 32nds and eighths are read, and Swiss thousands stay", async () => {
    const read = async (cells) => valuesOf(await readText(daily(cells)));
    expect(await read(["110-16", "110-16+", "110-162", "99-31 1/4"])).toEqual([
      110.5, 110.515625, 110.5078125, 99.9765625,
    ]);
    expect(await read(["110'165", "110'170", "110'172", "110'317", "111'000"])).toEqual([
      110.515625, 110.53125, 110.5390625, 110.9921875, 111,
    ]);
    expect(await read(["450'2", "451'6", "449'0"])).toEqual([450.25, 451.75, 449]);
    expect(await read(["110'165", "110'870", "111'472", "110'317", "111'000"])).toEqual([
      110165, 110870, 111472, 110317, 111000,
    ]);
  });

  it("are missing by a plain code or by the user's, and are kept on request", async () => {
    const text = daily(walk(60).with(7, -999).with(9, "gap").with(11, 55));
    expect(valuesOf(await readText(text, { missing: ["GAP", 55] })).filter(Number.isNaN)).toHaveLength(3);
    expect(valuesOf(await readText(text, { asWritten: true }))[7]).toBe(-999);
  });

  it("take a rate cut for no split, and a peg for no returns", async () => {
    const random = new RandomStream(1);
    expect(await doubtsOf(daily(walk(200).map((value, i) => value / (i < 90 ? 50 : 500))))).toEqual([]);
    expect(await doubtsOf(daily(walk(200).map(() => 1 + random.normal() / 2000)))).toEqual([]);
  });

  it("keep the zeros of what is no price, with a doubt", async () => {
    const text = daily(walk(100).with(30, 0).with(60, 0), "Flow");
    expect([valuesOf(await readText(text))[30], await doubtsOf(text)]).toEqual([0, ["missing-code"]]);
  });

  it("keep a true zero and a true 99.99", async () => {
    for (const values of [
      walk(200).map((value) => Math.abs(Math.round(value - 80)) / 100),
      walk(200).map((value) => Math.min(99.99, Math.round(100 * value + 1900) / 100)),
    ])
      expect(valuesOf(await readText(daily(values)))).toEqual(values);
  });

  it.each([2, 3, 7, 1 / 10])("name a split of %d, which can be adjusted", async (factor) => {
    const text = daily(walk(200).map((value, i) => (i < 120 ? value * factor : value)));
    expect(await doubtsOf(text)).toEqual(["unadjusted-split"]);
    expect(valuesOf(await readText(text, { adjust: true }))).toEqual(
      walk(200).map((value) => expect.closeTo(value, 9)),
    );
  });

  it("raise no doubt and lose no row on clean series, however volatile", async () => {
    for (let seed = 0; seed < 100; seed++) {
      const values = walk(40 + 5 * seed, seed, 0.002 + seed / 2000);
      const imported = await readText(daily(values));
      expect([imported.dataset.doubts, valuesOf(imported)]).toEqual([undefined, values]);
    }
  });

  it("that are returns give the same fit as their prices, and spare the other columns", async () => {
    const prices = walk(301);
    const rows = weekdays(301).map(
      (time, i) => `${isoDate(time)},${prices[i]},${i ? 100 * Math.log(prices[i] / prices[i - 1]) : ""}`,
    );
    const { dataset } = await readText(["Date,Close,Move", ...rows].join("\n"));
    const fit = (data) => runAnalysis({ analysis: "estimate", model: "gbm", explore: false, data }, dataset);
    const [plain, cumulated] = [await fit({}), await fit({ column: "Move", returns: "log-percent" })];
    expect(cumulated.estimates.sigma.value).toBeCloseTo(plain.estimates.sigma.value, 4);
    expect(codesOf(plain)).not.toContain("looks-like-returns");
    expect((await refusal(() => fit({ column: "Move", returns: "decimal" }))).message).toMatch('choose "percent"');
  });
});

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
