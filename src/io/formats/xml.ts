// GraphML, GEXF and XGMML. The first two declare attributes under keys, with defaults, and give
// values by key. The third has a graph for its root, and names each value where it stands.

import { excerpt } from '../../errors.js';
import { type Attributes, emptyAttributes } from '../../relation/attribute-builder.js';
import type { RawEdges } from '../../relation/edge-relation.js';
import { finish, textChunks } from '../lines.js';
import { visitXml, type XmlAttributes, type XmlVisitor } from '../xml-stream.js';
import { FORMATS, type Format } from './names.js';
import { type Reading, UNIT_WEIGHT } from './reading.js';

interface Element {
  name: string;
  attributes: XmlAttributes;
  /** For a node or an edge of the chosen graph: the values so far. */
  values?: Attributes;
  line: number;
}

interface Key {
  name: string;
  isList: boolean;
  fallback?: string;
}

const ROOTS = new Map<string, Format>([
  ['graphml', 'graphml'],
  ['gexf', 'gexf'],
  ['graph', 'xgmml'],
]);

const STRUCTURE = new Set(['source', 'target', 'directed', 'cy:directed']);

type Owner = 'node' | 'edge';

/** GEXF 1.2 separates the items by |, comma or semicolon; 1.3 writes [a, "b"]. */
function itemsOf(text: string): string[] {
  const inner = text.match(/^\s*\[(.*)\]\s*$/s)?.[1];
  const items =
    inner === undefined ? text.split(/[|,;]/) : (inner.match(/"[^"]*"|'[^']*'|[^,\s][^,]*/g) ?? []);
  return items.map((item) => item.trim().replace(/^(["'])(.*)\1$/s, '$2')).filter(Boolean);
}

const valueFor = ({ isList }: Key, text: string): unknown => (isList ? itemsOf(text) : text);

class XmlGraphReader implements XmlVisitor {
  private readonly path: Element[] = [];
  private readonly keys: Record<Owner, Map<string, Key>> = { node: new Map(), edge: new Map() };
  private lastKey: Key | undefined;
  private readonly graphs: (string | undefined)[] = [];
  private isChosen = false;

  constructor(private readonly reading: Reading) {}

  open(name: string, attributes: XmlAttributes, line: number): void {
    const { reading, path, graphs } = this;
    const parent = path.at(-1);
    const element: Element = { name, attributes, line };
    path.push(element);
    reading.line = line;
    if (!parent) this.takeRoot(name);
    if (name === 'graph' && path.length === (this.isXgmml ? 1 : 2)) {
      this.isChosen = reading.input.choice.takes(graphs.length, attributes.id);
      graphs.push(attributes.id);
    }
    if (name === 'key' && path.length === 2) this.declare(attributes.for ?? 'all', attributes);
    if (name === 'attribute' && parent?.name === 'attributes')
      this.declare(parent.attributes.class, attributes);
    if (name === 'attvalue')
      this.setValue(path.at(-3), attributes.for ?? attributes.id, attributes.value);
    if (name === 'att') this.setNamedValue(attributes);
    // A group in XGMML refers to members that stand elsewhere.
    if (this.isXgmml && attributes['xlink:href']?.startsWith('#')) return;
    if (!this.isChosen || !/^(graph|nodes|edges)$/.test(parent?.name ?? '')) return;
    if (name === 'hyperedge') throw reading.error('hyperedges are not read from GraphML');
    if (name === 'node' || name === 'edge') element.values = emptyAttributes();
    // Here and not at its end, so that a vertex comes before those nested in it.
    if (name === 'node' && attributes.id !== undefined) reading.graph.addVertex(attributes.id);
  }

  close(name: string, text: string): void {
    const { reading, path, lastKey } = this;
    const element = path.pop() as Element;
    if (name === 'default' && lastKey && /^(key|attribute)$/.test(path.at(-1)?.name ?? ''))
      lastKey.fallback = text.trim();
    if (name === 'data') this.setValue(path.at(-1), element.attributes.key, text.trim());
    if (!element.values) return;
    reading.line = element.line;
    reading.attempt((each) => this.add(each), element);
  }

  finish(): RawEdges {
    const { reading, graphs } = this;
    if (graphs.length === 0) throw reading.error('there is no graph element in the file');
    reading.input.choice.settle('graph', graphs);
    reading.listsVertices = true;
    return reading.graph.finish();
  }

  private get isXgmml(): boolean {
    return this.path[0].name === 'graph';
  }

  private takeRoot(name: string): void {
    const { reading } = this;
    const format = ROOTS.get(name);
    if (!format)
      throw reading.error(`the XML's root is ${excerpt(name)}, and not graphml, gexf or graph`);
    reading.input.decisions[0] = FORMATS[format];
  }

  /** An `att` of XGMML. One that is a list has its items inside. */
  private setNamedValue({ name, type, value }: XmlAttributes): void {
    const outer = this.path.at(-3);
    const owner = this.path.at(-2);
    const shown = type === 'boolean' && /^[01]$/.test(value ?? '') ? value === '1' : value;
    if (owner?.values && name !== undefined) owner.values[name] = type === 'list' ? [] : shown;
    const list = owner?.name === 'att' && outer?.values?.[owner.attributes.name ?? ''];
    if (Array.isArray(list)) list.push(shown);
  }

  private isArc({ directed, 'cy:directed': inCytoscape, type }: XmlAttributes): boolean {
    const own = directed ?? inCytoscape;
    if (own !== undefined) return !/^(false|0)$/i.test(own);
    if (this.isXgmml) return /^(true|1)$/i.test(this.path[0].attributes.directed ?? '');
    // NetworkX writes an attribute that is called `type` in the place of GEXF's own.
    if (/^(directed|undirected|mutual)$/.test(type ?? '')) return type === 'directed';
    const graph = this.path.findLast((element) => element.name === 'graph')?.attributes;
    return (graph?.edgedefault ?? graph?.defaultedgetype) === 'directed';
  }

  /** NetworkX declares a name once for each type that its values have. */
  private declare(
    owner: string | undefined,
    { id = '', title, type = '', 'attr.name': name }: XmlAttributes,
  ): void {
    // Under this id, GEXF has the weight of an edge in a dynamic graph.
    const isWeight = id === 'weight' && title?.toLowerCase() === id;
    this.lastKey = { name: isWeight ? id : (name ?? title ?? id), isList: type.startsWith('list') };
    for (const each of ['node', 'edge'] as const)
      if (owner === each || owner === 'all') this.keys[each].set(id, this.lastKey);
  }

  private setValue(
    owner: Element | undefined,
    id: string | undefined,
    text: string | undefined,
  ): void {
    if (!owner?.values || id === undefined || text === undefined) return;
    const key = this.keys[owner.name as Owner].get(id) ?? { name: id, isList: false };
    const { values } = owner;
    // In a dynamic graph, a value may come once for each span of time.
    const value = valueFor(key, text);
    values[key.name] =
      key.name in values && owner.name === 'node'
        ? [values[key.name], value].flat().slice(-1000)
        : value;
  }

  private add({ name, attributes, values: given }: Element): void {
    const { reading } = this;
    const required = (attribute: string): string => {
      const value = attributes[attribute];
      if (value === undefined) throw reading.badLine(`the ${name} has no ${attribute}`);
      return value;
    };
    const values = emptyAttributes();
    for (const key in attributes) if (!STRUCTURE.has(key)) values[key] = attributes[key];
    for (const key in given) values[key] = given[key];
    for (const key of this.keys[name as Owner].values())
      if (key.fallback !== undefined && !Object.hasOwn(values, key.name))
        values[key.name] = valueFor(key, key.fallback);
    if (name === 'node') {
      reading.describeVertex(required('id'), values);
      return;
    }
    const isArc = this.isArc(attributes);
    reading.declaresArcs ||= isArc;
    const implied = { id: values.id, ...(this.path[0].name === 'gexf' && UNIT_WEIGHT) };
    values.id = undefined;
    reading.addEdge(required('source'), required('target'), !isArc, values, implied);
  }
}

export async function readXml(reading: Reading): Promise<RawEdges> {
  const reader = new XmlGraphReader(reading);
  await finish(visitXml(textChunks(reading.input), reading.input, reader));
  return reader.finish();
}
