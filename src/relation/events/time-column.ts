// Which attribute of the edges holds their times.

import { option } from '../../common/option-names.js';
import { suggestion } from '../../common/suggest.js';
import { excerpt, TrigonError } from '../../errors.js';
import { type AttributeTable, findAttribute } from '../attributes.js';

/** An attribute's name or number, or true for the one that is evidently meant. */
export type TimeChoice = string | true;

const TIME_WORDS = /^(time|timestamp|ts|date|datetime|unixtime|epoch)$/;

/** As in `tx_time`, `eventDate` and `created_at`. */
function namesTime(name: string): boolean {
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z]+/)
    .filter(Boolean);
  const isMoment = words.length > 1 && /^(at|on)$/.test(words.at(-1) as string);
  return isMoment || /^t$/i.test(name) || words.some((word) => TIME_WORDS.test(word));
}

function listed({ names, numbered }: AttributeTable): string {
  const shown = names.flatMap((name, at) => {
    if (!name) return [];
    return at < numbered && name !== `${at + 1}` ? `${at + 1} ${excerpt(name)}` : excerpt(name);
  });
  if (shown.length === 0) return 'the edges have nothing but their ends';
  return `beside their ends, the edges have ${shown.slice(0, 20).join(', ')}${shown.length > 20 ? ', ...' : ''}`;
}

export function timeAttribute(table: AttributeTable, choice: TimeChoice, file?: string): string {
  const refuse = (message: string): TrigonError =>
    new TrigonError('BAD_ARGUMENT', message, { file });
  if (choice !== true) {
    const name = findAttribute(table, choice);
    if (name !== undefined) return name;
    throw refuse(
      `no times are in ${excerpt(choice)}; ${listed(table)}${suggestion(choice, table.names)}`,
    );
  }
  const found = table.usualTime ? [table.usualTime] : table.names.filter(namesTime);
  if (found.length === 1) return found[0];
  const doubt =
    found.length > 1
      ? `${found.map(excerpt).join(' or ')} could hold the times`
      : 'no column is named as a time';
  throw refuse(`${doubt}, so name one with ${option('time')}; ${listed(table)}`);
}
