import { option } from '../common/option-names.js';
import { TrigonError } from '../errors.js';
import { FORMATS, type Format } from './formats/names.js';
import { MEANINGFUL_IN } from './formats/readers.js';
import type { Input } from './input.js';
import type { ReadOptions } from './options.js';

/** Ignoring one of these would give another count than was asked for. */
const DECISIVE = ['columns', 'where', 'bipartite', 'graphColumn'];

export function checkReadOptions(options: ReadOptions): void {
  const { format, direction, labels, labelAttribute } = options;
  const refuse = (message: string): TrigonError => new TrigonError('BAD_ARGUMENT', message);
  if (format !== undefined && !Object.hasOwn(FORMATS, format))
    throw refuse(`the format must be one of ${Object.keys(FORMATS).join(', ')}`);
  if (![undefined, 'as-written', 'both'].includes(direction))
    throw refuse('the direction must be as-written or both');
  if (labels !== undefined && labelAttribute !== undefined)
    throw refuse('labels come from a file or from an attribute, not both');
  for (const key of ['edgeAttributes', 'vertexAttributes'] as const) {
    const wanted = options[key] ?? 'all';
    if (
      wanted !== 'all' &&
      !(Array.isArray(wanted) && wanted.every((name) => typeof name === 'string'))
    )
      throw refuse(`${key} must be an array of names, or 'all'`);
  }
}

export function checkMeaning(input: Input, format: Format, options: ReadOptions): void {
  for (const [name, formats] of Object.entries(MEANINGFUL_IN)) {
    const given = options[name as keyof ReadOptions];
    const isMoot =
      !formats.includes(format) || (input.isSheet && /^(delimiter|encoding)$/.test(name));
    if (given === undefined || (given === false && name !== 'header') || !isMoot) continue;
    const message = `${option(name)} has no meaning for ${input.isSheet ? 'xlsx' : FORMATS[format]}`;
    if (DECISIVE.includes(name))
      throw new TrigonError('BAD_ARGUMENT', message, { file: input.name });
    input.warnings.push(`${message}, and is ignored`);
  }
}
