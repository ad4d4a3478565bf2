// A request's pattern, once it is known what the graph has.

import { option } from '../common/option-names.js';
import { warn } from '../common/warn.js';
import type { RunOptions } from '../options.js';
import { hasConditions, labelsOf, resolverFor } from '../pattern/conditions.js';
import { examine } from '../pattern/examine.js';
import { notesOnName, parsePattern, warningsOfName } from '../pattern/parse.js';
import { induced, type Pattern } from '../pattern/pattern.js';
import { type Search, searchFor } from '../pattern/search.js';
import { badPattern } from '../pattern/spelled.js';
import { type EdgeRelation, LABEL_PREFIX } from '../relation/edge-relation.js';
import type { Jobs } from '../runtime/job.js';
import type { PatternRequest } from './request.js';

/** The request's pattern in the graph's terms, with remarks on its conditions. */
export function* examinedPattern(
  graph: EdgeRelation,
  { text, pattern: asked, isInduced, timing }: PatternRequest,
  options: RunOptions,
): Jobs<[Pattern, notes: string[]]> {
  if ('cliqueSize' in asked)
    throw badPattern(
      text,
      `is too large for ${timing ? 'events' : 'anything but exact counts and a listing'}`,
    );
  if (!graph.labels && labelsOf(asked).some((name) => name.startsWith(LABEL_PREFIX)))
    throw badPattern(
      text,
      `has labels and the graph has none; pass ${option('labels')} or ${option('labelAttribute')}`,
    );
  let pattern = asked;
  if (hasConditions(asked)) {
    // Two conditions that are written differently may turn out to be one.
    pattern = parsePattern(text, resolverFor(graph, asked)) as Pattern;
    if (isInduced) pattern = induced(pattern);
  }
  const { notes, warnings } = yield* examine(graph, pattern);
  for (const warning of [...warningsOfName(text), ...warnings]) warn(options, warning);
  return [pattern, [...notesOnName(text), ...notes]];
}

export function* searchOf(
  graph: EdgeRelation,
  request: PatternRequest,
  options: RunOptions,
): Jobs<Search & { notes: string[] }> {
  const [pattern, notes] = yield* examinedPattern(graph, request, options);
  return { notes, ...(yield* searchFor(graph, pattern)) };
}
