// GraphML and GEXF, as Gephi and NetworkX read them.

import { excerpt, TrigonError } from '../../errors.js';
import type { EdgeRelation } from '../../relation/edge-relation.js';
import { verticesInOrder } from '../../relation/input-order.js';
import { performSync } from '../../runtime/perform.js';
import {
  edgesToWrite,
  type Field,
  fieldsOf,
  inChunks,
  labelsToWrite,
  type WriteOptions,
} from './contents.js';

const PROLOGUE = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** XML has no way to write these, not even by their numbers. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const UNWRITABLE = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/;

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** A reader would turn a tab or a line's end in an attribute into a space. */
function escaped(text: string): string {
  return text.replace(
    /[&<>"\t\n\r]/g,
    (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`,
  );
}

/** Throws before anything has been written. */
export function checkWritable(graph: EdgeRelation): void {
  const { words, size } = graph.database.dictionary;
  const check = (text: string): void => {
    if (UNWRITABLE.test(text))
      throw new TrigonError(
        'BAD_DATA',
        `XML cannot hold the control character in ${excerpt(text)}; write json or trigon instead`,
      );
  };
  const columns = [graph.attributes.vertex, graph.attributes.edge].flatMap((table) => [
    ...table.columns,
  ]);
  for (const [name] of columns) check(name);
  for (const own of size > 0 ? new Set([words, ...columns.map(([, column]) => column.words)]) : [])
    for (let word = 0; word < own.size; word++) check(own.text(word));
}

function partsOf(graph: EdgeRelation, options: WriteOptions) {
  const { space, dictionary } = graph.database;
  const vertexFields = fieldsOf(graph, 'vertex');
  const labels = labelsToWrite(graph);
  if (graph.labels && !vertexFields.some(({ name }) => name === labels.name))
    vertexFields.push({
      name: labels.name,
      type: 'string',
      textAt: (vertex) => labels.of(vertex)?.join(';') ?? '',
    });
  const { pairs, rowOf } = edgesToWrite(graph, options);
  const ids = Array.from({ length: dictionary.size }, (_, vertex) =>
    escaped(dictionary.idOf(vertex)),
  );
  return {
    vertices: performSync(space, verticesInOrder(graph)),
    ids,
    vertexFields,
    edges: pairs.length / 2,
    endsOf: (edge: number): string =>
      `source="${ids[pairs[2 * edge]]}" target="${ids[pairs[2 * edge + 1]]}"`,
    rowOf,
    edgeFields: fieldsOf(graph, 'edge'),
    direction: options.directed ? 'directed' : 'undirected',
  };
}

/** The elements for the values that a vertex or row has. */
function valuesOf(
  fields: readonly Field[],
  index: number,
  element: (field: number, value: string) => string,
): string {
  let text = '';
  for (let field = 0; field < fields.length; field++) {
    const value = fields[field].textAt(index);
    if (value !== '') text += element(field, escaped(value));
  }
  return text;
}

const element = (name: string, attributes: string, inside: string): string =>
  inside ? `<${name} ${attributes}>${inside}</${name}>\n` : `<${name} ${attributes}/>\n`;

export function* graphml(graph: EdgeRelation, options: WriteOptions): Iterable<string> {
  const { vertices, ids, vertexFields, edges, endsOf, rowOf, edgeFields, direction } = partsOf(
    graph,
    options,
  );
  const keysFor = (unit: 'node' | 'edge', fields: Field[]): string[] =>
    fields.map(({ name, type }, at) =>
      element(
        'key',
        `id="${unit[0]}${at}" for="${unit}" attr.name="${escaped(name)}" attr.type="${type}"`,
        '',
      ),
    );
  const ofVertex = (field: number, value: string) => `<data key="n${field}">${value}</data>`;
  const ofEdge = (field: number, value: string) => `<data key="e${field}">${value}</data>`;
  yield `${PROLOGUE}<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n`;
  yield [
    ...keysFor('node', vertexFields),
    ...keysFor('edge', edgeFields),
    `<graph edgedefault="${direction}">\n`,
  ].join('');
  yield* inChunks(vertices.length, (at) =>
    element('node', `id="${ids[vertices[at]]}"`, valuesOf(vertexFields, vertices[at], ofVertex)),
  );
  yield* inChunks(edges, (edge) =>
    element('edge', endsOf(edge), valuesOf(edgeFields, rowOf(edge), ofEdge)),
  );
  yield '</graph>\n</graphml>\n';
}

/** Takes out the field that the format has a place of its own for, if there is one. */
function withOwnPlace(fields: Field[], fits: (field: Field) => boolean): Field | undefined {
  const at = fields.findIndex(fits);
  return at < 0 ? undefined : fields.splice(at, 1)[0];
}

/** Version 1.2, which is the newest that NetworkX 2 reads. */
export function* gexf(graph: EdgeRelation, options: WriteOptions): Iterable<string> {
  const { vertices, ids, vertexFields, edges, endsOf, rowOf, edgeFields, direction } = partsOf(
    graph,
    options,
  );
  const label = withOwnPlace(vertexFields, ({ name }) => name === 'label');
  // That place has a float, which times in a third column without a name would not fit.
  const isFloat = ({ type, textAt }: Field): boolean => {
    for (let edge = 0; type === 'long' && edge < edges; edge++)
      if (Math.abs(Number(textAt(rowOf(edge)))) > 2 ** 24) return false;
    return type === 'long' || type === 'double';
  };
  const weight = withOwnPlace(edgeFields, (field) => field.name === 'weight' && isFloat(field));
  const declared = (unit: 'node' | 'edge', fields: Field[]): string => {
    const each = fields.map(({ name, type }, at) =>
      element('attribute', `id="${at}" title="${escaped(name)}" type="${type}"`, ''),
    );
    return fields.length > 0 ? element('attributes', `class="${unit}"`, `\n${each.join('')}`) : '';
  };
  const ofValue = (field: number, value: string) => `<attvalue for="${field}" value="${value}"/>`;
  const values = (fields: Field[], index: number): string => {
    const all = valuesOf(fields, index, ofValue);
    return all && `<attvalues>${all}</attvalues>`;
  };
  const placed = (field: Field, index: number): string =>
    valuesOf([field], index, (_, value) => ` ${field.name}="${value}"`);
  yield `${PROLOGUE}<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">\n<graph defaultedgetype="${direction}">\n`;
  yield `${declared('node', vertexFields)}${declared('edge', edgeFields)}<nodes>\n`;
  yield* inChunks(vertices.length, (at) => {
    const vertex = vertices[at];
    const shown = label ? placed(label, vertex) : ` label="${ids[vertex]}"`;
    return element('node', `id="${ids[vertex]}"${shown}`, values(vertexFields, vertex));
  });
  yield '</nodes>\n<edges>\n';
  yield* inChunks(edges, (edge) =>
    element(
      'edge',
      `id="${edge}" ${endsOf(edge)}${weight ? placed(weight, rowOf(edge)) : ''}`,
      values(edgeFields, rowOf(edge)),
    ),
  );
  yield '</edges>\n</graph>\n</gexf>\n';
}
