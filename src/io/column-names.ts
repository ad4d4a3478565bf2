// What the names in a header say about its columns.

import { expressionFor, hasLetter } from '../common/letters.js';
import { isNumeric } from '../common/values.js';

export type Pair = [source: number, target: number];

/** Two columns whose names differ only in the roles of an edge's ends. */
export interface NamedPair {
  pair: Pair;
  /** The place of the roles in `ROLES`. */
  rank: number;
  /** The rest of the names, as `gene` in gene1 and gene2. */
  stem: string;
}

const anyOf = (words: string): RegExp => new RegExp(`^(${words.trim().split(/\s+/).join('|')})s?$`);

/** In the order in which they are trusted: a table with `source` may also have a `start` date. */
const ROLES = [
  ['source src', 'target tgt trg dst dest destination sink'],
  ['from', 'to'],
  ['origin orig', 'destination dest'],
  ['sender send', 'receiver receive recipient'],
  ['ego', 'alter'],
  ['pre presynaptic', 'post postsynaptic'],
  ['citing', 'cited'],
  ['follower', 'followee followed following'],
  ['regulator tf', 'target'],
  ['bait', 'prey'],
  ['parent', 'child'],
  ['head', 'tail'],
  ['subject', 'object'],
  ['start', 'end'],
  ['u', 'v'],
  ['i', 'j'],
  ['1', '2'],
  ['0', '1'],
  ['a', 'b'],
].map((sides) => sides.map(anyOf));

/** From these ranks on, the roles have other uses too, and then they are single characters. */
export const FIRST_WEAK_ROLE = ROLES.length - 6;
const FIRST_TERSE_ROLE = ROLES.length - 5;

const FILLER = anyOf('node vertex user id uid name key label col');
const RUN_TOGETHER =
  /^(node|vertex|user)?(source|src|target|dst|dest|from|to|start|end)?(node|vertex|user)?(id|name)?$/;
const VERTEX_STEM = anyOf('node vertex id user gene protein person interactor participant name');
const RELATIVE = anyOf(
  'friend neighbor neighbour partner manager boss supervisor advisor mother father next',
);
const WEIGHT = anyOf(
  'weight w wt tie value score count strength frequency freq sign rating similarity',
);
const MEASURE =
  anyOf(`time timestamp t ts date datetime year month day hour duration type kind relation
  interaction distance length cost capacity amount port lat lon latitude longitude degree pos position`);
const COLUMN_WORD =
  anyOf(`source target from to src dst partner friend neighbor neighbour tag hashtag
  category class group origin destination`);

/** Things of which a table may relate two kinds, with their other names. */
const KINDS = [
  `user customer person people author actor student member director employee reviewer friend follower
   player developer`,
  'item product movie film book song track album artist game business',
  'paper article document post video page repo repository project',
  'group club course event company board team organization organisation committee',
  'tag hashtag keyword topic category genre word',
  'gene protein',
  'disease',
  'drug compound',
  'plant',
  'pollinator',
].map(anyOf);

const HUMP = expressionFor(String.raw`([\p{Ll}])([\p{Lu}])`, 'g');
const WORD = expressionFor(String.raw`[\p{L}]+|[\p{N}]+`, 'g');
const WITH_ID = expressionFor(String.raw`^([\p{L}]{4,})(id)$`);

export function wordsIn(name: string): string[] {
  const spaced = name.replace(/\(.*\)/, '').replace(HUMP(name), '$1 $2');
  return (spaced.toLowerCase().match(WORD(name)) ?? []).flatMap(
    (word) =>
      RUN_TOGETHER.exec(word)?.slice(1).filter(Boolean) ??
      word.match(WITH_ID(name))?.slice(1) ??
      word,
  );
}

export const namesWeight = (name: string): boolean =>
  wordsIn(name).some((word) => WEIGHT.test(word));

/** Whether the name is that of a weight, a time or the like, which is no vertex. */
export function namesAttribute(name: string): boolean {
  const last = wordsIn(name).at(-1) ?? '';
  return WEIGHT.test(last) || MEASURE.test(last);
}

/** pandas and R write the row number first, under no name. */
export const namesRowNumber = (name: string): boolean =>
  /^(|#|Unnamed: 0|index|row|no|nr)$/i.test(name);

/** Whether a word of it heads columns far more often than it fills them. */
export const isColumnName = (name: string): boolean =>
  wordsIn(name).some(
    (word) =>
      word.length > 1 && [WEIGHT, MEASURE, COLUMN_WORD, FILLER].some((list) => list.test(word)),
  ) && !/\d/.test(name);

/** The most trusted first. */
export function namedPairs(names: readonly string[]): NamedPair[] {
  if (names.length > 1000) return [];
  const all = names.map(wordsIn);
  const withRole = (role: RegExp): { column: number; rest: string[] }[] =>
    all.flatMap((words, column) => {
      const at = words.findLastIndex((word) => role.test(word));
      return at < 0 ? [] : [{ column, rest: words.toSpliced(at, 1) }];
    });
  const stemOf = (rest: string[]): string => rest.filter((word) => !FILLER.test(word)).join(' ');
  return ROLES.flatMap(([first, second], rank) => {
    const targets = withRole(second);
    const found = withRole(first).flatMap(({ column, rest }) => {
      const alike = targets.filter((target) => stemOf(target.rest) === stemOf(rest));
      const target =
        alike.find((each) => `${each.rest}` === `${rest}`) ??
        (rank < FIRST_TERSE_ROLE ? alike[0] : undefined);
      const isEnd =
        target && !rest.some((word) => word !== 't' && (WEIGHT.test(word) || MEASURE.test(word)));
      const merit = rest.length === 0 ? 0 : stemOf(rest) ? 3 : rest.at(-1) === 'id' ? 1 : 2;
      return isEnd
        ? [{ pair: [column, target.column] as Pair, rank, stem: rest.join(' '), merit }]
        : [];
    });
    return rank < FIRST_TERSE_ROLE ? found.sort((left, right) => left.merit - right.merit) : found;
  });
}

/** Whether the stem says that numbered columns hold vertices, as in `node1` but not in `friend1`. */
export const isVertexStem = (stem: string): boolean =>
  stem.split(' ').some((word) => word !== '' && VERTEX_STEM.test(word));

/** Whether more than two names are numbered alike, as in `V1,V2,V3`, and so name no pair. */
export function countsOn(names: readonly string[], { stem }: NamedPair): boolean {
  const isNumbered = (words: string[]): boolean =>
    /^\d+$/.test(words.at(-1) ?? '') && words.slice(0, -1).join(' ') === stem;
  return names.map(wordsIn).filter(isNumbered).length > 2;
}

/** Whether a pair's names say no more than that these are the ends, as `from` or `source_id` do. */
export const namesOnlyEnds = ({ stem }: NamedPair): boolean =>
  stem.split(' ').every((word) => word === '' || FILLER.test(word) || VERTEX_STEM.test(word));

/** Whether the names could as well be those of a span of time. */
export const namesSpan = (names: readonly string[], { pair }: NamedPair): boolean =>
  wordsIn(names[pair[0]]).some((word) => word === 'start' || word === 'from');

/** As `id`, `Gene ID` and `edge_key` do. */
export const namesId = (name: string): boolean =>
  /^(id|key|edge)$/.test(wordsIn(name).at(-1) ?? '');

/** Whether it could head the vertex that each row of a table of vertices points to. */
export const namesRelative = (name: string): boolean =>
  namesId(name) ||
  wordsIn(name).some(
    (word) =>
      RELATIVE.test(word) ||
      ROLES.slice(0, FIRST_WEAK_ROLE)
        .flat()
        .some((role) => role.test(word)),
  );

/** Whether they name one pair of ends, and so plainly that the rows have no say. */
export function settlesEnds(names: readonly string[]): boolean {
  const [named, ...others] = namedPairs(names);
  return others.length === 0 && named?.rank < FIRST_WEAK_ROLE && namesOnlyEnds(named);
}

/** Whether these are what people call the ends of an edge, and not ids like those in the rows. */
export function namesEnds(names: readonly string[], rows: readonly string[][] = []): boolean {
  const startsLike = (cell: string, stem: string): boolean =>
    wordsIn(cell).join(' ').startsWith(stem);
  return namedPairs(names).some((named) =>
    named.rank < FIRST_TERSE_ROLE
      ? namesOnlyEnds(named)
      : isVertexStem(named.stem) &&
        !rows.some((row) => row.some((cell) => startsLike(cell, named.stem))),
  );
}

/** Whether a line reads like column names, judged by the names and by the rows below. */
export function looksLikeHeader([names, ...rows]: readonly string[][]): boolean {
  const hasCorner = names.length > 2 && names[0] === '' && !names.slice(1).includes('');
  if (hasCorner && (rows.length === 0 || rows.some(([first]) => first))) return true;
  if (names.slice(0, 2).some(isNumeric)) return false;
  if (namesEnds(names, rows)) return true;
  const holdsNumbers = (column: number): boolean =>
    rows.filter((row) => isNumeric(row[column] ?? '')).length > 0.9 * rows.length;
  const isName = (field: string): boolean => hasLetter(field) && !isNumeric(field);
  const isMissingValue = (field: string): boolean => /^(n\/?a|nan|null|none|-?inf)$/i.test(field);
  return names.some(
    (name, column) => isName(name) && !isMissingValue(name) && holdsNumbers(column),
  );
}

/** Neo4j names the space in which a column's ids lie, as in `:START_ID(Person)`. */
export function namesTwoIdSpaces(ends: readonly string[]): boolean {
  const [first, second] = ends.map((name) => name.match(/:(?:START|END)_ID\((.+)\)/)?.[1]);
  return first !== undefined && second !== undefined && first !== second;
}

/** The kind of thing that each name stands for, as a number; or -1. */
export function kindsNamed(ends: readonly string[]): number[] {
  return ends.map((name) => {
    const word = wordsIn(name).findLast((each) => KINDS.some((kind) => kind.test(each)));
    return KINDS.findIndex((kind) => kind.test(word ?? ''));
  });
}
