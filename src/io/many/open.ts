// Opens several files as one input. Files of lines are joined. Those of other formats are read
// apart, so the first stands for all and names the rest.

import { quantity } from '../../common/wording.js';
import { TrigonError } from '../../errors.js';
import { sum } from '../../runtime/job.js';
import { builtin } from '../../runtime/platform.js';
import { detectFormat } from '../formats/detect.js';
import { FORMATS, type Format, TABLES } from '../formats/names.js';
import { Input, openInput, openTableIn } from '../input.js';
import { attempt } from '../io-error.js';
import type { ReadOptions } from '../options.js';
import { datasetIn } from '../unpack/bundles.js';
import { openDataset } from './dataset.js';
import { JoinedText, type Joining } from './joined.js';
import { Seams } from './seams.js';

/** A short piece of a table can pass for any of these. */
const LOOSE: Format[] = [...TABLES, 'adjlist', 'sif', 'metis'];

const JOINED: Format[] = [
  ...TABLES,
  'adjlist',
  'sif',
  'matrix',
  'tuples',
  'jsonl',
  'graph6',
  'tve',
];

export const isTableFormat = (format: Format): boolean => TABLES.includes(format);

export const isJoinedFormat = (format: Format): boolean => JOINED.includes(format);

export const isEmpty = (input: Input): boolean => input.head.length === 0 && !input.bundle;

export function otherFormat(file: string, own: Format, first: string, usual: Format): TrigonError {
  const message = `its format is ${FORMATS[own]}, but that of ${first} is ${FORMATS[usual]}`;
  return new TrigonError('BAD_DATA', message, { file });
}

/** Returns what opens each file. Their progress is told as one. */
function openerFor(
  files: readonly string[],
  options: ReadOptions,
  open: typeof openInput,
): Joining['open'] {
  const stats = files.map((file) => attempt(file, () => builtin('node:fs').statSync(file)));
  const total = stats.every((each) => each.isFile())
    ? sum(stats.map(({ size }) => size))
    : undefined;
  let all = 0;
  return (index) => {
    let own = 0;
    const onProgress: ReadOptions['onProgress'] = ({ phase, done }) => {
      all += done - own;
      own = done;
      options.onProgress?.({ phase, done: all, total });
    };
    return open(files[index], { ...options, onProgress });
  };
}

async function join(name: string, joining: Joining, options: ReadOptions): Promise<Input> {
  const text = new JoinedText(joining, options);
  const input = new Input(name, text);
  const { innerName, isSheet, hasHeader, choice } = joining.opened.at(-1) as Input;
  Object.assign(input, {
    innerName,
    isSheet,
    hasHeader,
    locator: text,
  });
  input.choice.state = choice.state;
  input.decisions.push(quantity(joining.files.length, 'file'));
  text.notes = input;
  try {
    await input.lookAhead();
    return input;
  } catch (error) {
    input.close();
    throw error;
  }
}

/** Opens the files up to the first that has anything in it, and gives those to `use`. */
async function withFirst(
  files: readonly string[],
  open: Joining['open'],
  use: (first: Input, opened: Input[]) => Promise<Input>,
): Promise<Input> {
  const opened: Input[] = [];
  try {
    do {
      opened.at(-1)?.close();
      opened.push(await open(opened.length));
    } while (opened.length < files.length && isEmpty(opened.at(-1) as Input));
    return await use(opened.at(-1) as Input, opened);
  } catch (error) {
    opened.at(-1)?.close();
    throw error;
  }
}

/** Returns what checks each file against the first, whose format is one of lines. */
export function entranceAfter(
  first: Input,
  format: Format,
  options: ReadOptions,
): Joining['enter'] {
  const seams = new Seams(options);
  return async (input) => {
    if (input !== first && !isEmpty(input)) {
      const own = input.binaryFormat ?? options.format ?? (await detectFormat(input, options));
      // A later piece of such a file need not start with its signature.
      if (own !== format && !LOOSE.includes(own) && !(own === 'json' && format === 'jsonl'))
        throw otherFormat(input.name, own, first.name, format);
    }
    return isTableFormat(format) ? seams.check(input) : { skip: 0 };
  };
}

export async function openGraphFiles(
  name: string,
  files: readonly string[],
  options: ReadOptions,
): Promise<Input> {
  const dataset = datasetIn(files, name);
  if (dataset) return openDataset(name, files, dataset, options);
  const open = openerFor(files, options, openInput);
  return withFirst(files, open, async (first, opened) => {
    const format = options.format ?? (await detectFormat(first, options));
    if (isJoinedFormat(format))
      return join(
        name,
        { files, opened, open, enter: entranceAfter(first, format, options) },
        options,
      );
    first.decisions.push(quantity(files.length, 'file'));
    first.later = files.map((_, index) => () => open(index)).slice(opened.length);
    return first;
  });
}

export function openTableFiles(
  name: string,
  files: readonly string[],
  options: ReadOptions,
): Promise<Input> {
  const open = openerFor(files, options, openTableIn);
  const seams = new Seams(options, true);
  return withFirst(files, open, (first, opened) => {
    const enter = async (input: Input) => {
      if (isEmpty(input) || input.isSheet === first.isSheet) return seams.check(input);
      const message = `one of this and ${first.name} is text, and the other is not`;
      throw new TrigonError('BAD_DATA', message, { file: input.name });
    };
    return join(name, { files, opened, open, enter }, options);
  });
}
