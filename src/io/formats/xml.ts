// GraphML and GEXF. Both declare attributes under keys, with defaults, and give values by key.

import { excerpt } from '../../errors.js';
import { type Attributes, emptyAttributes } from '../../relation/attribute-builder.js';
import type { RawEdges } from '../../relation/edge-relation.js';
import { finish, textChunks } from '../lines.js';
import { visitXml, type XmlAttributes, type XmlVisitor } from '../xml-stream.js';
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
    if (!parent && name !== 'graphml' && name !== 'gexf')
      throw reading.error(`the XML's root is ${excerpt(name)}, and neither graphml nor gexf`);
    if (name === 'graph' && path.length === 2) {
      this.isChosen = reading.input.choice.takes(graphs.length, attributes.id);
      graphs.push(attributes.id);
    }
    if (name === 'key' && path.length === 2) this.declare(attributes.for ?? 'all', attributes);
    if (name === 'attribute' && parent?.name === 'attributes')
      this.declare(parent.attributes.class, attributes);
    if (name === 'attvalue')
      this.setValue(path.at(-3), attributes.for ?? attributes.id, attributes.value);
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

  /** NetworkX declares a name once for each type that its values have. */
  private declare(
    owner: string | undefined,
    { id = '', title, type = '', 'attr.name': name }: XmlAttributes,
  ): void {
    this.lastKey = { name: name ?? title ?? id, isList: type.startsWith('list') };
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
    for (const key in attributes)
      if (key !== 'source' && key !== 'target' && key !== 'directed') values[key] = attributes[key];
    for (const key in given) values[key] = given[key];
    for (const key of this.keys[name as Owner].values())
      if (key.fallback !== undefined && !Object.hasOwn(values, key.name))
        values[key.name] = valueFor(key, key.fallback);
    if (name === 'node') {
      reading.describeVertex(required('id'), values);
      return;
    }
    const graph = this.path.findLast((element) => element.name === 'graph')?.attributes;
    const { directed, type } = attributes;
    const isArc =
      directed === undefined
        ? (type ?? graph?.edgedefault ?? graph?.defaultedgetype) === 'directed'
        : !/^(false|0)$/.test(directed);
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
