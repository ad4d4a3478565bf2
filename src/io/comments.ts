// `# note` is a comment, but `#cats,#dogs` may be a row. Such a line is *marked*, and the rest of
// the file decides what it is.

import { excerpt, TrigonError } from '../errors.js';

export interface Comments {
  /** The characters that start one. */
  markers: string;
  /** Whether a marked line is a comment whatever it looks like. */
  isCertain: boolean;
}

export const USUAL_COMMENTS: Comments = { markers: '#%', isCertain: false };

export function commentsFrom(option: string | undefined, usual = USUAL_COMMENTS): Comments {
  if (option === undefined) return usual;
  if (option === 'none' || (/^[!-~]$/.test(option) && !/[\d"]/.test(option)))
    return { markers: option === 'none' ? '' : option, isCertain: true };
  const message = `the comment marker ${excerpt(String(option))} must be one ASCII character, or none`;
  throw new TrigonError('BAD_ARGUMENT', message);
}

export type Mark = 'comment' | 'marked';

export function markOf(line: string, { markers, isCertain }: Comments): Mark | undefined {
  let at = 0;
  while (line[at] === ' ' || line[at] === '\t') at++;
  if (at === line.length || !markers.includes(line[at])) return undefined;
  return isCertain || ' \t'.includes(line[at + 1] ?? ' ') ? 'comment' : 'marked';
}
