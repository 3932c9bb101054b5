// The words that files use. Lists are in order of preference, and are matched against `keyOf` a name.
import type { Role } from "../../../core/datasets/read-options.ts";

/** Lower case, without accents. */
export function plainText(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize("NFC")
    .toLowerCase();
}

/** "Adj. Close (USD)" becomes "adjclose". */
export function keyOf(name: string): string {
  const plain = plainText(name);
  const squeeze = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, "");
  return squeeze(plain.replace(/\([^()]*\)|\[[^[\]]*\]/g, "")) || squeeze(plain);
}

/** Space-separated patterns, each of which must match a whole key. */
export class Words {
  readonly #patterns: readonly RegExp[];

  constructor(...lines: string[]) {
    this.#patterns = plainText(lines.join(" "))
      .split(" ")
      .map((word) => new RegExp(`^(?:${word})$`, "u"));
  }

  /** The position of the first pattern that matches, or Infinity. */
  rank(key: string): number {
    const index = this.#patterns.findIndex((pattern) => pattern.test(key));
    return index < 0 ? Infinity : index;
  }

  has(key: string): boolean {
    return this.rank(key) < Infinity;
  }
}

export const dateWords: Words = new Words(
  "date datetime timestamp tradedate observationdate timeperiod opentime datum fecha data dato tarih дата 日付 日期 날짜",
  ".*date date.* .*timestamp unix.* epoch.* ts gmttime localtime time zeit day jour dia tag month period",
  "yyyy.* yymm.* ym yearmonth yearquarter quarter qtr week caldt 年月日? 受渡日 基準日 交易日 时间 時間 月份 日期时间 .*日期",
);
export const elapsedWords: Words = new Words("t time times years? elapsed timeyears zeit temps tiempo tempo");
export const counterWords: Words = new Words("days? steps? n i k no id idx index obs observation row period unnamed0");
export const timeOfDayWords: Words = new Words(
  "time hrmn hhmm(ss)? uhrzeit zeit heure hora ora czas время .*時間 .*时间",
);

export const calendarWords: Readonly<Record<"year" | "month" | "period" | "day", Words>> = {
  year: new Words("year yr yyyy jahr année año ano anno 年 年度 年份 (fiscal|calendar|financial)year fy"),
  month: new Words("month mon mo mm monat mois mes mese 月"),
  period: new Words("quarter qtr q quartal trimestre week wk weekno kw period periode doy dayofyear half semester"),
  day: new Words("day dd tag jour día giorno 日"),
};

export const clockWords: Readonly<Record<"hour" | "minute" | "second" | "slot", Words>> = {
  hour: new Words(
    "hours? hr he hourending hourend(ed)? hourbeginning (delivery|trade|trading|opr|local)(hour|hr) stunde hora ora heure",
  ),
  minute: new Words("minutes? min"),
  second: new Words("seconds? sec"),
  slot: new Words(
    "(settlement|trading|delivery|opr)?(period|interval) periodid slot halfhour timeblock block timecode periodo 時刻コード コマ",
  ),
};

/** Columns that say which row this is, or whose. */
export const identifierWords: Words = new Words(
  "symbol ticker permno permco gvkey secid cusip isin sedol ric cik id code key .*(code|number|ticker|symbol) (series|security|stock|asset|firm|fund|company|entity|instrument|product|item|contract|station|node|trade|order)(id|no)? 代码 コード",
);

export const volumeWords: Words = new Words(
  "vol .*volume.* v openint(erest)? oi turnover shares shrout size qty quantity trades count 成交.* 出来高 .*量",
);

export const returnWords: Words = new Words(
  "r rets? retx .*returns? (log|daily|monthly|excess|vw|ew)ret.? mktrf .*change chg pctchg rendite",
);

/** The column that an analyst would choose. */
export const priceWords: Words = new Words(
  "adjclose adjustedclose closeadj close closelast closeprice closingprice schluss.* clôture cierre chiusura fechamento",
  "zamknięcie закрытие 終値 收盘价? 收 收盤價? 收盤指數 成交[價价]格? 종가 prc settle.* last lastprice pxlast zuletzt dernier último p price preis kurs prix cours",
  "precio prezzo preço цена value obsvalue wert valeur valor rrp lmp lbmp rate yield mid (mid|bid)c nav level x .*close (adj)?close(?!time|date).+ .*price.* .*プライス.* .*指[數数]",
);

/** Other names that mark a row as the header. */
export const seriesWords: Words = new Words(
  "open high low volume vol change ticker symbol eröffnung hoch tief 指数 价格 数值",
);

export const unitWords: Words = new Words("usd eur gbp jpy chf pct percent bps? units? yyyymmdd years days index");

export const optionWords: ReadonlyMap<Role, Words> = new Map<Role, Words>([
  [
    "strike",
    new Words(
      "strikes? strikeprice exerciseprice strikepr strkpric basispreis ausübungspreis prixdexercice ejercicio 行权价格? 执行价格? 履約價格? strikepx 権利行使価格 k",
    ),
  ],
  ["moneyness", new Words("moneyness relativestrike")],
  [
    "expiry",
    new Words(
      "expiry expiration optionexpiration expirationdate expirydate expdate exdate expiredate expirydt expirdate xprydt expirationtimestamp expirytimestamp",
      "expiries maturity maturitydate verfall.* fälligkeit échéance maturité vencimiento vencimento scadenza 到期日 行权日 lasttradedateorcontractmonth lasttradingday strikedate contractmonth expirymonth optexpiredt exp",
    ),
  ],
  [
    "term",
    new Words(
      "t texp ttm tte tau dte term tenor years? days? months? laufzeit (time|days|years)to(exp|mat).* (ttm|tte)(years|days) (expiry|maturity)(years|days)",
    ),
  ],
  [
    "quoted",
    new Words(
      "quotedate quotedatetime quotetime(stamp)? snapshot(time|date)? creationtimestamp valuationdate valuation asof asofdate datadate datepulled pricingdate pricedate effectivedate tradedate traddt timestamp date datum 交易日期? 日期",
    ),
  ],
  [
    "spot",
    new Words(
      "spot spotprice s0 s indexprice estimateddeliveryprice underlyinglast activeunderlyingprice.* underlyingclose underlyingprice (price|value)ofunderlying underlyingvalue stockprice(close)? stkpx spotpx undrlygpric underlyingbideod undprice optundlpx currentprice underlying",
    ),
  ],
  [
    "forward",
    new Words("forwards? forwardprice imp(lied)?(fwd|forward) fwd ifwd f futures?price futures? underlyingprice"),
  ],
  ["rate", new Words("r rate riskfreerate interestrate riskfree domesticrate rd")],
  ["dividendYield", new Words("div(idend)?yield q foreignrate")],
  ["discount", new Words("discount(factor)? df discfactor zerocouponbond zcb")],
  ["exercise", new Words("exercisestyle exercisetype exercise optionstyle style exerstyle optexertyp")],
  ["settlement", new Words("amsettlement amsettled? amsetflag settlement(type|time|style)? ampm")],
  ["delta", new Words("deltas? calldelta")],
  [
    "bidVolatility",
    new Words("bid(implied|impl?)?(vol(atility)?|iv) (implied|impl?)?(vol(atility)?|iv)bid ivb 买价隐含波动率"),
  ],
  [
    "askVolatility",
    new Words(
      "(ask|offer)(implied|impl?)?(vol(atility)?|iv) (implied|impl?)?(vol(atility)?|iv)(ask|offer) iva 卖价隐含波动率",
    ),
  ],
  ["weight", new Words("weights? w gewicht poids")],
  ["root", new Words("root optionroot underlyingsymbol symbol ticker tckrsymb underlying")],
  [
    "bid",
    new Words(
      "bid bidprice bestbidprice bestbid bid1price bideod bid[0-9]+ pxbid bidpx b geld(kurs)? achat compra denaro 买入?价 买一价? 申买价",
    ),
  ],
  [
    "ask",
    new Words(
      "ask askprice bestaskprice bestask ask1price askeod ask[0-9]+ pxask askpx offer bestoffer a brief(kurs)? vente venta lettera 卖出?价 卖一价? 申卖价",
    ),
  ],
  [
    "price",
    new Words(
      "mid midpoint midprice mark markprice price prices optionprice marketprice preis prix precio settle settlement",
      "settlementprice settlepr sttlmpric clspric close last lastprice lastsale ltp premium value pxlast pxmid 结算价 收盘价 最新价",
    ),
  ],
  [
    "volatility",
    new Words(
      "impliedvol(atility|atilities|s)? implvol(atility)? iv ivol ivm ivolmid midvol volmid impvolt impvol(atility)? (implied)?(normal|lognormal|norm|bachelier|bp|n)vol(atility)?(bps?)? 隐含波动率 midiv markiv impliedvolatility[0-9]+ volatilit(y|ies|ät|é) sigma blackvol vols?",
    ),
  ],
]);

export const quoteClockWords: Words = new Words("(quote|snapshot|valuation|asof|data)time time uhrzeit");

export function wordsFor(role: Role): Words {
  return optionWords.get(role) ?? new Words();
}

export const callWords: Words = new Words("calls? cal c ce calloptions? kauf 认购(期权)? 看涨(期权)? 買權 コール");
export const putWords: Words = new Words("puts? p pe putoptions? verkauf 认沽(期权)? 看跌(期权)? 賣權 プット");

export const missingWords: ReadonlySet<string> = new Set([
  ...". .. ... … - -- --- – — ? : * x na n/a n.a. n.a nan -nan nat nd n/d n.d. null none nil missing unch closed holiday".split(
    " ",
  ),
  ...["#n/a", "#n/a n/a", "#na", "#nv", "<na>", "\\n", "no data", "k.a.", "n.v.", "(na)"],
]);

export const totalWords: Words = new Words("(grand|sub)?totals? sum summe gesamt average mean min max count");

/** Month names in English, German, French, Spanish, Italian, Portuguese, Dutch, Polish and Russian. */
export const monthWords: readonly Words[] = [
  "jan(uary?|v|vier|eiro|uari)? jän(ner)? ene(ro)? gen(naio)? sty(czeń|cznia)? янв.*",
  "feb(ruary?|rero|braio|ruari)? fév(r|rier|ereiro)? lut(y|ego)? фев.*",
  "mar(ch|z|s|zo|ço|zec|ca)? mrz maart mrt мар.*",
  "apr(il|ile)? avr(il)? abr(il)? kwi(ecień|etnia)? апр.*",
  "mayo? maio? mag(gio)? mei maja? ма[йя]",
  "jun(e|i|io|ho)? juin giu(gno)? cze(rwiec|rwca)? июн.*",
  "jul(y|i|io|ho)? juil(l|let)? lug(lio)? lip(iec|ca)? июл.*",
  "aug(ust|ustus)? août? ago(sto)? sie(rpień|rpnia)? авг.*",
  "sep(t|tember|tembre|tiembre)? set(tembre|embro)? wrz(esień|eśnia)? сен.*",
  "oct(ober|obre|ubre)? okt(ober)? ott(obre)? out(ubro)? paź(dziernika?)? окт.*",
  "nov(ember|embre|iembre|embro)? lis(topada?)? ноя.*",
  "dec(ember|embre)? dez(ember|embro)? dic(iembre|embre)? gru(dzień|dnia)? дек.*",
].map((line) => new Words(line));

/** Words in a date that say nothing of it. */
export const dateFillerWords: Words = new Words(
  "mon(day|tag)? tues?(day)? wed(nesday)? thu(rs|rsday)? fri(day)? sat(urday)? sun(day)? mo di mi do fr sa so",
  "dienstag mittwoch donnerstag freitag lun(di|es)? mardi martes mer(credi)? jeu(di)? ven(dredi)?",
  "st nd rd th er de of 年 月 日 년 월 일 г",
);

/** Hours ahead of UTC. A name that leaves summer time open, such as ET, keeps the clock time as written. */
export const zoneOffsets: ReadonlyMap<string, number> = new Map(
  Object.entries({ est: -5, edt: -4, cst: -6, cdt: -5, pst: -8, pdt: -7, bst: 1, cet: 1, cest: 2, jst: 9, hkt: 8 }),
);

/** Text in a file's name that says that the date after it is the expiry. The second is how NSE names a chain. */
export const expiryInFileName: readonly RegExp[] = [
  /(?<![a-z])(?:exp(?:iry|iration|iring|ires)?|maturity)[-_ .=]*(.+)/i,
  /^option-chain-[a-z]+-[a-z&]+-(.+)/i,
];

export const spotInTitle: RegExp =
  /\b(?:last|spot(?: price)?|underlying(?: price| value)?|regular market price|current price|index level|future|s0)\b[ :=]*([$€£]?\d[\d.,]*)/i;
