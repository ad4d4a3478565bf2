import type { KnownCount } from '../results.js';
import type { Id } from '../types.js';

/** Generated data. Its rows are made as they are read, and can be read again. */
export interface Generated {
  /** For a graph kind: ready for `fromEdges`. Otherwise empty. */
  edges: Iterable<Id[]>;
  /** For a relation kind: ready for `query`. Otherwise empty. */
  relations: Record<string, Iterable<Id[]>>;
  /** The query that the relations are made for, if there is one. */
  rules: string | undefined;
  /** The counts that are known in closed form. */
  known: KnownCount[];
  /** The command that writes the same data. */
  command: string;
}

type Values = Readonly<Record<string, number | string>>;

/** Makes seeded relations, which come with their query. */
export function generate(
  kind: 'skew-triangle' | 'loomis-whitney' | 'chase' | 'agm',
  parameters?: Values,
): Promise<Generated & { rules: string }>;
/** Makes a seeded graph or set of relations. Parameters are the command's flags in camel case. */
export function generate(kind: string, parameters?: Values): Promise<Generated>;
export async function generate(kind: string, parameters: Values = {}): Promise<Generated> {
  // A copy, since the caller may change its object while the generators load.
  const given = { ...parameters };
  const { createInstance } = await import('../generators/catalogue.js');
  const { relationsFrom, rowsOf } = await import('../generators/generator.js');
  const { known = [], command, ...instance } = await createInstance(kind, given);
  if ('edges' in instance)
    return { edges: rowsOf(instance.edges), relations: {}, rules: undefined, known, command };
  return {
    edges: [],
    relations: relationsFrom(instance.relations),
    rules: instance.rules,
    known,
    command,
  };
}
