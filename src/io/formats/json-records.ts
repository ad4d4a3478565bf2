// The nodes and edges of JSON, in whichever dialect.

import { type Attributes, emptyAttributes } from '../../relation/attribute-builder.js';
import type { Pair } from '../column-names.js';
import { guessColumns } from '../columns.js';
import { pickedColumns } from '../picked-columns.js';
import type { Reading } from './reading.js';

export const SAMPLE_RECORDS = 100;

export const isObject = (value: unknown): value is Attributes =>
  typeof value === 'object' && value !== null;

/** Later fields win. A spread that gains fields would take V8 some microseconds. */
export const merged = (first: Attributes, second: Attributes, third?: Attributes): Attributes =>
  Object.assign(emptyAttributes(), first, second, third);

export const edgeRecord = (source: unknown, target: unknown, about: unknown): Attributes =>
  isObject(about) ? merged(about, { source, target }) : { weight: about, source, target };

const WITHOUT_INNER = { data: undefined, attributes: undefined, properties: undefined };

/** A record's fields, with those that graphology, Cytoscape.js and Neo4j keep one level down. */
export function fieldsOf(item: unknown): Attributes {
  if (!isObject(item)) return { id: item };
  if (Array.isArray(item)) return edgeRecord(item[0], item[1], item[2]);
  const { data, attributes, properties } = item;
  const inner = [data, attributes, properties].find(isObject);
  return inner ? merged(inner, item, WITHOUT_INNER) : item;
}

export function idOf(value: unknown): string | undefined {
  // D3 swaps the ends of a link for their nodes, and NetworkX writes a tuple as a list.
  const id =
    isObject(value) && !Array.isArray(value) ? (value.id ?? value.key ?? value.index) : value;
  if (id === undefined || id === null || (isObject(id) && !Array.isArray(id))) return undefined;
  return typeof id === 'string' || Number.isFinite(id) ? String(id) : JSON.stringify(id);
}

/** The two fields that hold an edge's ends. */
export function endFields(reading: Reading, sample: Attributes[]): [string, string] {
  const { options, input, line } = reading;
  const names = [...new Set(sample.flatMap((record) => Object.keys(record)))];
  if (sample.length === 0 || (!options.columns && (names.includes('source') || names.length < 2)))
    return ['source', 'target'];
  const place = { file: input.name, line };
  const rows = (): string[][] =>
    sample.map((record) => names.map((name) => idOf(record[name]) ?? ''));
  const pair: Pair = options.columns
    ? pickedColumns(options.columns, names, place)
    : reading.takeEnds(guessColumns(names, names.length, rows, place));
  reading.decide(`fields ${names[pair[0]]} and ${names[pair[1]]}`);
  return [names[pair[0]], names[pair[1]]];
}

/** `what` names the record in an error. */
export function addEdgeRecord(
  reading: Reading,
  record: Attributes,
  fields: [string, string],
  isUndirected: boolean,
  what: string,
): void {
  const [source, target] = fields.map((field) => {
    const id = idOf(record[field]);
    if (id === undefined) throw reading.badLine(`the ${field} of ${what} is missing`);
    return id;
  });
  const { key, id, undirected, ...own } = record;
  // The ends are no attributes, but `where` may ask for them.
  for (const field of fields) own[field] = undefined;
  const implied = reading.filter ? record : { key, id };
  reading.addEdge(source, target, isUndirected || undirected === true, own, implied);
}
