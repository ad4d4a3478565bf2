// Reads the scenarios of openCypher's compatibility kit, and builds their graphs in graphology.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MultiDirectedGraph } from 'graphology';

const TOKEN = /\s*('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|-?\d+(?:\.\d+)?(?:e-?\d+)?|\w+|->|<-|\S)/gy;

/** Reads the values of tables, and the plainer of the statements that set a graph up. */
class Reader {
  bound = new Map();

  constructor(text) {
    this.tokens = [...text.matchAll(TOKEN)].map((match) => match[1]);
  }

  accept(token) {
    return this.tokens[0]?.toUpperCase() === token && this.tokens.shift() !== undefined;
  }

  expect(token) {
    if (!this.accept(token))
      throw new Error(`expected ${token} before ${this.tokens.slice(0, 5).join(' ')}`);
  }

  upTo(bracket, item) {
    const items = [];
    while (!this.accept(bracket)) if (!this.accept(',')) items.push(item());
    return items;
  }

  map() {
    if (!this.accept('{')) return {};
    const entry = () => {
      const name = this.tokens.shift();
      this.expect(':');
      return [name, this.value()];
    };
    return Object.fromEntries(this.upTo('}', entry));
  }

  /** What stands within the brackets of a node or a relationship. */
  entity(bracket) {
    const name = /^\w/.test(this.tokens[0]) ? this.tokens.shift() : undefined;
    const labels = [];
    while (this.accept(':')) labels.push(this.tokens.shift());
    const properties = this.map();
    this.expect(bracket);
    return { name, labels, properties };
  }

  value() {
    if (this.tokens[0] === '{') return this.map();
    const token = this.tokens.shift();
    if (token === '(') return nodeOf(this.entity(')'));
    if (token === '[')
      return this.tokens[0] === ':'
        ? relationshipOf(this.entity(']'))
        : this.upTo(']', () => this.value());
    if (this.bound.has(token)) return this.variable(this.bound.get(token));
    if (/^['"]/.test(token)) return token.slice(1, -1).replace(/\\(.)/g, '$1');
    return /^\d{16,}$/.test(token) ? BigInt(token) : JSON.parse(token);
  }

  /** A number, or a node's property plus a text. */
  variable(value) {
    if (!this.accept('.')) return value;
    const own = this.graph.getNodeAttribute(value, this.tokens.shift());
    this.expect('+');
    return own + this.value();
  }

  /** `range(from, to) AS name` */
  range() {
    this.expect('RANGE');
    this.expect('(');
    const [from, to] = this.upTo(')', () => this.value());
    this.expect('AS');
    const name = this.tokens.shift();
    return Array.from({ length: to - from + 1 }, (_, at) => [[name, from + at]]);
  }

  /** One node or one relationship, with a label that its first node must or must not have. */
  matches() {
    const { graph } = this;
    const named = (...brackets) => {
      for (const token of brackets.slice(0, -1)) this.expect(token);
      return this.entity(brackets.at(-1));
    };
    const { name, labels } = named('(', ')');
    const onward = this.accept('-') && [named('[', ']').name, named('->', '(', ')').name];
    const barred = this.accept('WHERE') && this.accept('NOT') && this.tokens.splice(0, 3)[2];
    const nodes = graph.filterNodes(
      (_, { ':LABEL': own }) =>
        labels.every((label) => own.includes(label)) && !own.includes(barred),
    );
    return nodes.flatMap((node) =>
      onward
        ? graph.mapOutEdges(node, (edge) => [
            [name, node],
            [onward[0], edge],
            [onward[1], graph.target(edge)],
          ])
        : [[[name, node]]],
    );
  }

  run(graph) {
    this.graph = graph;
    const bindings = this.accept('UNWIND')
      ? this.range()
      : this.accept('MATCH')
        ? this.matches()
        : [[]];
    const rest = this.tokens;
    for (const binding of bindings) {
      Object.assign(this, { tokens: [...rest], bound: new Map(binding) });
      if (this.accept('DELETE')) graph.dropEdge(this.bound.get(this.tokens.shift()));
      this.create(graph);
    }
  }

  create(graph) {
    const keys = new Map(this.bound);
    const node = () => {
      this.expect('(');
      const { name, labels, properties } = this.entity(')');
      if (keys.has(name)) return keys.get(name);
      // Without an attribute of that name, `id` would be the node's key.
      const key = graph.addNode(`node ${graph.order}`, {
        id: null,
        ...properties,
        ':LABEL': labels,
      });
      if (name) keys.set(name, key);
      return key;
    };
    while (this.accept('CREATE') || this.accept(',')) {
      for (let near = node(); ['-', '<-'].includes(this.tokens[0]); ) {
        const isBackward = this.tokens.shift() === '<-';
        this.expect('[');
        const { labels, properties } = this.entity(']');
        this.expect(isBackward ? '-' : '->');
        const far = node();
        graph.addEdge(...(isBackward ? [far, near] : [near, far]), {
          ...properties,
          ':TYPE': labels[0],
        });
        near = far;
      }
    }
    this.accept(';');
    if (this.tokens.length > 0) throw new Error(`cannot run ${this.tokens[0]}`);
  }
}

const nodeOf = ({ labels, properties }) => ({ labels: labels.toSorted(), properties });
const relationshipOf = ({ labels, properties }) => ({ type: labels[0], ...properties });

/** A value of a result, in the form that the tables are read into. */
export function comparable(value, graph) {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  if (Array.isArray(value)) return value.map((item) => comparable(item, graph));
  if (typeof value === 'string' && graph.hasNode(value)) {
    const { ':LABEL': labels, ...all } = graph.getNodeAttributes(value);
    return nodeOf({
      labels,
      properties: Object.fromEntries(Object.entries(all).filter(([, own]) => own !== null)),
    });
  }
  if (typeof value !== 'object' || value === null) return value;
  const { source, target, ...rest } = value;
  return Object.fromEntries(
    Object.entries(rest).map(([name, own]) => [name, comparable(own, graph)]),
  );
}

const tableAfter = (text, heading) =>
  new RegExp(`${heading}[^\\n]*\\n((?:\\s*\\|[^\\n]*\\n?)+)`)
    .exec(text)?.[1]
    .trim()
    .split('\n')
    .map((line) =>
      line
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );

/** An outline is one scenario for each of its examples. */
function withExamples(text) {
  const [names, ...examples] = tableAfter(text, 'Examples:') ?? [[], []];
  return examples.map((cells) =>
    names.reduce((all, name, at) => all.replaceAll(`<${name}>`, cells[at]), text),
  );
}

function scenarioFrom(folder, feature, text) {
  const blocksAfter = (step) =>
    [...text.matchAll(new RegExp(`${step}:\\s*"""([^]*?)"""`, 'g'))].map((match) => match[1]);
  const [, named] = /Given the (\S+) graph/.exec(text) ?? [];
  const setUp = named
    ? [readFileSync(join(folder, 'graphs', named, `${named}.cypher`), 'utf8')]
    : blocksAfter('having executed');
  const read = (cell) => new Reader(cell).value();
  return {
    name: `${feature} ${/\[\d+\]/.exec(text)}`,
    statement: blocksAfter('executing query')[0],
    parameters: Object.fromEntries(
      (tableAfter(text, 'parameters are') ?? []).map(([name, cell]) => [name, read(cell)]),
    ),
    expectsError: /should be raised/.test(text),
    isOrdered: /should be, in order/.test(text),
    sortsLists: /ignoring element order/.test(text),
    expected() {
      const [names, ...rows] = tableAfter(text, 'the result should be');
      return rows.map((cells) =>
        Object.fromEntries(names.map((name, at) => [name, read(cells[at])])),
      );
    },
    /** Throws where the kit makes its graph in a way that is not read here. */
    graph() {
      const graph = new MultiDirectedGraph();
      for (const statement of setUp) new Reader(statement.replace(/^\s*\/\/.*$/gm, '')).run(graph);
      return graph;
    },
  };
}

export function scenariosIn(folder) {
  return readdirSync(folder, { recursive: true })
    .filter((path) => path.endsWith('.feature'))
    .sort()
    .flatMap((path) => {
      const text = readFileSync(join(folder, path), 'utf8')
        .replaceAll('\r', '')
        .replace(/^\s*#.*\n/gm, '');
      const [background, ...scenarios] = text.split(/^\s*Scenario/m);
      const feature = /\w+(?=\.feature)/.exec(path)[0];
      return scenarios
        .flatMap(withExamples)
        .map((own) => scenarioFrom(folder, feature, background + own));
    });
}
