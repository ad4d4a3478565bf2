// Which attribute of the edges holds their times.

import { option } from '../../common/option-names.js';
import { suggestion } from '../../common/suggest.js';
import { excerpt, TrigonError } from '../../errors.js';
import { type AttributeTable, findAttribute } from '../attributes.js';
import type { TimeChoice } from './timing.js';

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

export const timeCandidates = ({
  usualTime,
  names,
}: Pick<AttributeTable, 'usualTime' | 'names'>): string[] =>
  usualTime && names.includes(usualTime) ? [usualTime] : names.filter(namesTime);

/** The attribute with the times, if it is plain which that is. */
export function findTime(table: AttributeTable, choice: TimeChoice): string | undefined {
  if (choice !== true) return findAttribute(table, choice);
  const found = timeCandidates(table);
  return found.length === 1 ? found[0] : undefined;
}

export function timeAttribute(table: AttributeTable, choice: TimeChoice, file?: string): string {
  const refuse = (message: string): TrigonError =>
    new TrigonError('BAD_ARGUMENT', message, { file });
  const name = findTime(table, choice);
  if (name !== undefined) return name;
  if (choice !== true) {
    throw refuse(
      `no times are in ${excerpt(choice)}; ${listed(table)}${suggestion(choice, table.names)}`,
    );
  }
  const found = timeCandidates(table);
  const doubt =
    found.length > 1
      ? `${found.map(excerpt).join(' or ')} could hold the times`
      : 'no column is named as a time';
  throw refuse(`${doubt}, so name one with ${option('time')}; ${listed(table)}`);
}
