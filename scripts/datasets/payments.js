// Made-up payments in one month. Accounts mostly pay a few others at random times, and now and then
// a sum goes round a ring of three within the hour, shrinking on the way.

import { seededRandom } from '../bench/inputs.js';

const ACCOUNTS = 80;
const PAYMENTS = 1500;
const RINGS = 12;
const START = Date.UTC(2024, 2, 1);
const MINUTES = 31 * 24 * 60;

export function madeUpPayments() {
  const random = seededRandom(1);
  const below = (count) => Math.floor(random() * count);
  const rows = Array.from({ length: PAYMENTS }, () => {
    const payer = Math.floor(ACCOUNTS * random() ** 2);
    const step = random() < 0.5 ? 1 + below(3) : ACCOUNTS - 1 - below(3);
    return [payer, (payer + step) % ACCOUNTS, 5 + below(400), below(MINUTES)];
  });
  for (let ring = 0; ring < RINGS; ring++) {
    const [first, amount, minute] = [below(ACCOUNTS), 2000 + below(7000), below(MINUTES - 60)];
    const member = (at) => (first + 17 * (at % 3)) % ACCOUNTS;
    for (const at of [0, 1, 2])
      rows.push([member(at), member(at + 1), amount - 50 * at, minute + 15 * at + below(15)]);
  }
  const lines = rows
    .sort((left, right) => left[3] - right[3])
    .map(([payer, payee, amount, minute]) => {
      const time = new Date(START + 60_000 * minute).toISOString().slice(0, 16);
      return `A${payer},A${payee},${amount},${time}\n`;
    });
  return `from,to,amount,time\n${lines.join('')}`;
}
