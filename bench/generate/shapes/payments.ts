import { ERROR_RATE, spoil } from "../noise.ts";
import { type Shape, streams, twoFiles } from "../shape.ts";
import { between, madeUpWords, words, zipf } from "../vocabulary.ts";

const PURPOSES = words("RENT INVOICE SUBSCRIPTION INSURANCE TUITION MEMBERSHIP LOAN UTILITIES");
const BANK_PREFIXES = ["TRANSFER FROM", "SEPA CT", "DD", "PAYMENT"];
const ROUND_AMOUNTS = [50, 100, 25, 20, 200, 9.99, 150, 500, 29.9, 75, 250, 1000];
const LAGS = [0, 0, 0, 0, 1, 1, 1, 2, 2, 3, 4, 5];
/** Each payer has this many payments, a month apart. */
const PAYMENTS = 6;

/** A ledger (A) and a bank statement (B). Payers come back every month, often with the same memo and amount. */
export const payments: Shape = {
  name: "payments",
  overlap: 0.9,
  files(options) {
    const vocabulary = streams(options.seed, "vocabulary")(0);
    const given = zipf(madeUpWords(vocabulary, 400, 2, 3), 8);
    const surname = zipf(madeUpWords(vocabulary, 20_000, 2, 4), 40);
    const roundAmount = zipf(ROUND_AMOUNTS, 2);
    const payers = streams(options.seed, "payers");
    const entities = streams(options.seed, "payments");

    return twoFiles(options, ["memo", "amount", "date"], (entity, noise, side) => {
      const payer = payers(Math.floor(entity / PAYMENTS));
      const random = entities(entity);
      const inB = (chance: number): boolean => side === "b" && noise.chance(chance);

      const name = [given(payer), surname(payer)];
      const purpose = payer.pick(PURPOSES);
      const standingOrder = payer.chance(0.5);
      const usual = payer.chance(0.5) ? roundAmount(payer) : between(payer, 500, 150_000) / 100;
      const amount = standingOrder ? usual : usual * (0.5 + random.next());
      const month = payer.below(7) + (entity % PAYMENTS);
      const day = between(payer, 1, 28) + (standingOrder ? 0 : between(random, -6, 6));
      const reference = standingOrder ? [] : [String(between(random, 10_000, 99_999))];

      if (inB(0.3)) name.reverse();
      else if (inB(0.15)) name[0] = name[0][0];
      const memo = [
        ...(inB(0.5) ? [noise.pick(BANK_PREFIXES)] : []),
        ...name,
        ...(inB(0.2) ? [] : [purpose, ...reference]),
      ];
      const booked = new Date(Date.UTC(2024, month, day + (side === "b" ? noise.pick(LAGS) : 0)));
      return [
        spoil(
          memo
            .join(" ")
            .slice(0, inB(0.2) ? 28 : undefined)
            .trim(),
          ERROR_RATE[side],
          noise,
        ),
        (inB(0.03) ? amount * 0.985 : amount).toFixed(2), // less a bank charge
        booked.toISOString().slice(0, 10),
      ];
    });
  },
};
