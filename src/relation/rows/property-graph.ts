// A graph as a statement sees it: every row is an edge of its own, from its first end to its second.

import { WORD_BIT } from '../../kernel/protocol.js';
import { type Datum, type Entities, TYPE } from '../../query/expression/datum.js';
import type { Unit } from '../../types.js';
import type { Dictionary } from '../dictionary.js';
import type { EdgeRelation, Lines } from '../edge-relation.js';
import { allCells, rowCount } from '../table.js';
import type { Column } from './columns.js';

/** The properties that a statement reads. Where it shows whole rows, it reads all of theirs. */
export type WantedProperties = Record<Unit, string[]> & { showsRows: boolean };

/** The names of all properties that there are, and the columns of those that have been read. */
export interface Properties {
  names: string[];
  columns: Map<string, Column>;
}

export interface EntityTable extends Entities, Properties {
  property(name: string): Column | undefined;
}

export function vertexTable(
  dictionary: Dictionary,
  tokens: Uint32Array,
  own: Properties,
): EntityTable {
  return {
    ...own,
    unit: 'vertex',
    size: dictionary.size,
    property: (name) => own.columns.get(name),
    shown: (vertex) => dictionary.idOf(vertex),
    placeOf(vertex) {
      if (tokens[vertex] < WORD_BIT) return tokens[vertex];
      const id = dictionary.idOf(vertex);
      return /^-?[1-9]\d*$/.test(id) ? BigInt(id) : id;
    },
  };
}

export class PropertyGraph {
  readonly vertex: EntityTable;
  readonly edge: EntityTable;
  /** The source and the target of each row, once one has been shown. */
  private ends: Uint32Array | undefined;

  /** `hasOwnIds` says whether the property `id` is that of the dictionary, and never repeats. */
  constructor(
    readonly simple: EdgeRelation,
    readonly lines: Lines,
    properties: Record<Unit, Properties>,
    readonly hasOwnIds: boolean,
  ) {
    const { dictionary, space } = simple.database;
    const tokens = space.heap.cells(dictionary.tokens, dictionary.size);
    this.vertex = vertexTable(dictionary, tokens, properties.vertex);
    this.edge = {
      ...properties.edge,
      unit: 'edge',
      size: rowCount(lines.edges),
      property: (name) => properties.edge.columns.get(name),
      shown: (row) => this.mapOf(row),
      placeOf: (row) => row,
    };
  }

  private mapOf(row: number): Map<string, Datum> {
    this.ends ??= allCells(this.simple.database.space.heap, this.lines.edges);
    const { edge, vertex, ends } = this;
    const map = new Map(
      ['source', 'target'].map((end, at) => [end, vertex.shown(ends[2 * row + at])]),
    );
    for (const name of edge.names) {
      const datum = edge.property(name)?.at(row) ?? null;
      const key = name === TYPE ? 'type' : name;
      if (datum !== null && !map.has(key)) map.set(key, datum);
    }
    return map;
  }
}

/** A cell of a `:LABEL` column. */
export const labelsIn = (cell: string): string[] => [...new Set(cell.split(';'))].filter(Boolean);

export const NO_LABELS: Datum[] = [];

/** The attribute that gives a row its type. */
export const typeAttributeAmong = (names: readonly string[]): string | undefined =>
  [TYPE, 'type'].find((name) => names.includes(name)) ??
  names.find((name) => /^:?type$/i.test(name));
