import { execFileSync } from 'node:child_process';
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';

export const TRIGON = [
  process.execPath,
  fileURLToPath(new URL('../../dist/trigon.cjs', import.meta.url)),
];

export const LIBRARY = new URL('../../dist/index.js', import.meta.url).href;

/** Numbers in [0, 1) from a fixed seed. */
export function seededRandom(seed) {
  let state = seed;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

/** Sorted adjacency lists, without loops and repeats, of a file of number pairs. */
function adjacency(file) {
  const bytes = readFileSync(file);
  const ids = new Uint32Array(bytes.length >> 1);
  let [count, value, vertices] = [0, 0, 0];
  for (const byte of bytes) {
    if (byte >= 48) {
      value = value * 10 + byte - 48;
    } else {
      vertices = Math.max(vertices, value + 1);
      ids[count++] = value;
      value = 0;
    }
  }
  const ends = new Uint32Array(vertices + 1);
  for (let at = 0; at < count; at++) ends[ids[at] + 1]++;
  for (let vertex = 0; vertex < vertices; vertex++) ends[vertex + 1] += ends[vertex];
  const neighbours = new Uint32Array(count);
  for (let at = 0; at < count; at++) neighbours[ends[ids[at]]++] = ids[at ^ 1];
  return Array.from({ length: vertices }, (_, vertex) =>
    neighbours
      .subarray(ends[vertex - 1] ?? 0, ends[vertex])
      .sort()
      .filter((other, at, row) => other !== vertex && other !== row[at - 1]),
  );
}

/** The benchmarks' inputs, each made once and kept in a folder. */
export class Inputs {
  constructor(folder) {
    this.folder = folder;
    mkdirSync(folder, { recursive: true });
  }

  cached(name, write) {
    const path = join(this.folder, name);
    if (!existsSync(path)) {
      rmSync(`${path}.part`, { force: true, recursive: true });
      write(`${path}.part`);
      renameSync(`${path}.part`, path);
    }
    return path;
  }

  /** A file of the rows that `rowsOf` gives for each index under `count`. */
  rows(name, count, rowsOf) {
    return this.cached(name, (path) => {
      let text = '';
      for (let index = 0; index < count; index++) {
        for (const row of rowsOf(index)) text += `${row.join('\t')}\n`;
        if (text.length < 1 << 20 && index < count - 1) continue;
        appendFileSync(path, text);
        text = '';
      }
    });
  }

  /** What `trigon generate` writes with these arguments. */
  generated(name, args) {
    const [node, ...command] = [...TRIGON, 'generate', ...args.map(String), '--no-comment', '-qo'];
    return this.cached(name, (path) => execFileSync(node, [...command, path]));
  }

  rmat(scale) {
    return this.generated(`rmat${scale}.el`, ['rmat', '--scale', scale]);
  }

  snapshot(file) {
    const [node, ...command] = [...TRIGON, 'convert', file, '--to', 'trigon', '-qo'];
    return this.cached(`${basename(file)}.trigon`, (path) =>
      execFileSync(node, [...command, path]),
    );
  }

  uniform(vertices, edges) {
    const random = seededRandom(1);
    const vertex = () => Math.floor(random() * vertices);
    return this.rows(`uniform${vertices}-${edges}.el`, edges, () => [[vertex(), vertex()]]);
  }

  grid(side) {
    return this.rows(`grid${side}.el`, side * side, (vertex) => [
      ...((vertex + 1) % side > 0 ? [[vertex, vertex + 1]] : []),
      ...(vertex + side < side * side ? [[vertex, vertex + side]] : []),
    ]);
  }

  /** A public graph as lines of two numbers, without the count line that it may open with. */
  plain(file, { hasCountLine } = {}) {
    return this.cached(`${basename(file)}.el`, (path) => {
      const bytes = readFileSync(file);
      const text = (file.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString();
      writeFileSync(path, hasCountLine ? text.slice(text.indexOf('\n') + 1) : text);
    });
  }

  /** Each edge once and no loops, as some peers need it. Ids count from 1. */
  simple(file) {
    const name = `${basename(file)}.simple`;
    const rows = existsSync(join(this.folder, name)) ? [] : adjacency(file);
    return this.rows(name, rows.length, (vertex) =>
      [...rows[vertex]].filter((other) => other > vertex).map((other) => [vertex + 1, other + 1]),
    );
  }

  /** Each edge once, with ids from 0, after a line with the numbers of vertices and edges. */
  withSizeLine(file) {
    return this.cached(`${basename(file)}.sized`, (path) => {
      const rows = adjacency(file);
      const lines = rows.flatMap((row, vertex) =>
        [...row].filter((other) => other > vertex).map((other) => `${vertex} ${other}\n`),
      );
      writeFileSync(path, `${rows.length} ${lines.length}\n${lines.join('')}`);
    });
  }

  metis(file) {
    const name = `${basename(file)}.metis`;
    const rows = existsSync(join(this.folder, name)) ? [] : adjacency(file);
    const edges = rows.reduce((sum, row) => sum + row.length, 0) / 2;
    const lineOf = (at) =>
      at === 0 ? [rows.length, edges] : rows[at - 1].map((other) => other + 1);
    return this.rows(name, rows.length + 1, (at) => [[lineOf(at).join(' ')]]);
  }

  /** The folder of two binary files that EBBkC reads. */
  degreesAndRows(file) {
    return this.cached(`${basename(file)}.ebbkc`, (path) => {
      const rows = adjacency(file);
      const neighbours = Uint32Array.from(rows.flatMap((row) => [...row]));
      const degrees = [4, rows.length, neighbours.length].concat(rows.map((row) => row.length));
      mkdirSync(path);
      writeFileSync(join(path, 'b_degree.bin'), Uint32Array.from(degrees));
      writeFileSync(join(path, 'b_adj.bin'), neighbours);
    });
  }

  /** The binary CSR that GraphMiner reads. Returns the prefix of its three files. */
  graphMinerCsr(file) {
    const folder = this.cached(`${basename(file)}.csr`, (path) => {
      const rows = adjacency(file);
      const offsets = new BigInt64Array(rows.length + 1);
      for (const [vertex, row] of rows.entries()) {
        offsets[vertex + 1] = offsets[vertex] + BigInt(row.length);
      }
      const neighbours = new Uint32Array(Number(offsets.at(-1)));
      for (const [vertex, row] of rows.entries()) neighbours.set(row, Number(offsets[vertex]));
      const widest = rows.reduce((most, row) => Math.max(most, row.length), 0);
      mkdirSync(path);
      writeFileSync(join(path, 'graph.vertex.bin'), offsets);
      writeFileSync(join(path, 'graph.edge.bin'), neighbours);
      const meta = [rows.length, neighbours.length, '4 8 1 2', widest, 0, 0, 0];
      writeFileSync(join(path, 'graph.meta.txt'), `${meta.join('\n')}\n`);
    });
    return join(folder, 'graph');
  }
}
