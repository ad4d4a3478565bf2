// The formats that give themselves away by a keyword or by a strict shape.

import { wordsOf } from '../lines.js';
import type { Format } from './names.js';

/** The start of a file. */
export interface Head {
  text: string;
  lines: string[];
  /** The first lines that are neither blank nor comments. */
  data: string[];
  isData(line: string): boolean;
  extension: string;
  /** Whether the file ends here. */
  isWhole: boolean;
}

/** What may stand between two of DOT's words, and what a graph's name may be. */
const DOT_COMMENT = String.raw`/\*(?:[^*]|\*(?!/)){0,9999}\*/`;
const DOT_GAP = String.raw`(?:\s|//.*[\r\n]|${DOT_COMMENT})*`;
const DOT_ID = String.raw`(?:(?:"(?:[^"\\]|\\[\s\S])*"[\s+]*)+|<[^{]*>|[\w\u0080-\uffff.-]+)`;

/** Each is matched at the start of a line, and may look at the lines after it. None starts with a digit or #. */
const SIGNATURES: [Format, RegExp][] = [
  ['mtx', /%+ ?MatrixMarket/iy],
  ['gexf', /(<[?!][\s\S]*?)?<(\w+:)?gexf\b/y],
  ['graphml', /<(\?xml|!--|!DOCTYPE|(\w+:)?graphml\b)/y],
  ['xgmml', /<(\w+:)?graph(\s+[\w:]+\s*=|>)/y],
  ['jsonl', /(\{\s*"[^\r\n]*\}|\[[^\r\n]+\])[ \t]*[\r\n]\s*(\{\s*"|\[)/y],
  ['json', /\{\s*["}]|\[\s*[[{\]]/y],
  ['pajek', /\*(vertices|network|partition|vector|description)(\s|$)/iy],
  [
    'dot',
    new RegExp(
      String.raw`(?:${DOT_COMMENT}\s*)?(strict\b${DOT_GAP})?(di)?graph\b${DOT_GAP}(${DOT_ID}${DOT_GAP})?\{(?!['}][^\r\n]*[\r\n]+\S+ \S+ \{)`,
      'iy',
    ),
  ],
  ['gml', /([A-Za-z]\w*\s+("[^"]*"|[\d.]+)\s+){0,8}graph\s*\[/iy],
  ['leda', /LEDA\.GRAPH/y],
  ['dl', /dl[\s,]+(n[rcm]?[\s=]+\d|format\b)/iy],
  ['graph6', />>(di)?graph6<</y],
  // A lone "p 1 2" could be an edge with a weight, so that form needs the line after it.
  [
    'dimacs',
    /p[ \t]+([a-z]+[ \t]+\d+[ \t]+\d+[ \t]*([\r\n]|$)|\d+[ \t]+\d+\s+(c.*\s+)*e\s+\d+\s+\d)/iy,
  ],
  [
    'tve',
    /t[ \t]+(#|\d).*\s+v[ \t]+\d|(v[ \t]+\d+[ \t]+\S+.*\s+){2}(v[ \t]+\d+[ \t]+\S|e[ \t]+\d+[ \t]+\d)/y,
  ],
];

/** The comments that a format's own reader understands, other than lines with # or %. */
const OWN_COMMENTS: Partial<Record<Format, RegExp>> = { dimacs: /^\s*c/ };

/** Once a table has begun, whatever follows is one of its rows. */
function isTableRow(line: string, above: string | undefined): boolean {
  const count = (text: string, delimiter: string): number => text.split(delimiter).length - 1;
  const isAlike = (delimiter: string): boolean =>
    count(line, delimiter) > 0 && count(line, delimiter) === count(above ?? '', delimiter);
  if (/^\s*\d+[\s,;|]+\d|^source,target\b/i.test(line)) return true;
  return ['\t', ',', ';'].some(isAlike) && !/\p{L} \p{L}+ \p{L}/u.test(line);
}

/** So many lines of a few words each are rows, and no title. */
const MOST_SHORT_TITLES = 12;

const GRAPH6 = /^(&?)([?-}]|~[?-}][?-~]{2})([?-~]*)$/;

function isGraph6(line: string, isCut: boolean): boolean {
  const [, directed, size, bits] = GRAPH6.exec(line.trim()) ?? [];
  const vertices = [...(size ?? '').replace(/^~/, '')].reduce(
    (sum, digit) => 64 * sum + digit.charCodeAt(0) - 63,
    0,
  );
  const length = Math.ceil((directed ? vertices ** 2 : (vertices * (vertices - 1)) / 2) / 6);
  return vertices > 1 && (isCut ? bits.length <= length : bits.length === length);
}

/** The format whose signature comes first, and the lines above that which its reader must not see. */
export function signatureIn(head: Head): { format: Format; titles: number } | undefined {
  const { text, lines, data, isData, isWhole } = head;
  if (data.length > 0 && data.every((line) => isGraph6(line, !isWhole && lines.length === 1)))
    return { format: 'graph6', titles: 0 };
  const lineStart = /[ \t]*(?=[^ \t]|$)/y;
  let at = 0;
  let short = 0;
  let above = undefined as string | undefined;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index];
    lineStart.lastIndex = at;
    at += line.length + (text.startsWith('\r\n', at + line.length) ? 2 : 1);
    if (line.trim() === '') continue;
    lineStart.test(text);
    const candidates = /^[\d#]/.test(line) ? [] : SIGNATURES;
    const [format] =
      candidates.find(([format, signature]) => {
        signature.lastIndex = lineStart.lastIndex;
        // Brackets and letters also start ids, so below other lines those say too little.
        return (
          (above === undefined || !/^(json|tve)/.test(format) || short === 0) &&
          signature.test(text)
        );
      }) ?? [];
    if (format) {
      const isOwn = (each: string): boolean =>
        !isData(each) || (OWN_COMMENTS[format]?.test(each) ?? false);
      const hasComments = /^(pajek|gml|leda|dl|dimacs|tve|jsonl)$/.test(format);
      const before = lines.slice(0, index);
      const isClean = before.every(hasComments ? isOwn : (each) => each.trim() === '');
      return { format, titles: isClean ? 0 : index };
    }
    if (!isData(line) || /^\s*(c\b|\/[/*]|\*[\s/])/.test(line)) continue;
    short += Number(wordsOf(line).length < 4);
    if (isTableRow(line, above) || short > MOST_SHORT_TITLES) return undefined;
    above = line;
  }
  return undefined;
}

/** Numbered vertices, a line with # alone, and then edges between those numbers. */
function isTgf({ lines, text }: Head): boolean {
  if (!/[\r\n][ \t]*#[ \t]*[\r\n]/.test(text)) return false;
  const middle = lines.findIndex((line) => line.trim() === '#');
  const [vertices, edges] = [
    lines.slice(0, Math.max(0, middle)),
    lines.slice(middle + 1, middle + 100),
  ].map((part) => part.map(wordsOf).filter((row) => row.length > 0));
  const ids = new Set(vertices.map(([id]) => id));
  const hasIds = (row: string[]): boolean => ids.has(row[0]) && ids.has(row[1]);
  return (
    ids.size > 1 &&
    ids.size === vertices.length &&
    edges.length > 0 &&
    edges.every(hasIds) &&
    !vertices.some(hasIds)
  );
}

/** The number of vertices, and then each one's degree and neighbours. */
function isLad({ data, isWhole }: Head): boolean {
  const [size, ...rows] = data.map((line) => wordsOf(line).map(Number));
  const isList = ([degree, ...rest]: number[]): boolean =>
    degree === rest.length && rest.every((id) => id < size[0]);
  const isComplete =
    rows.length === size?.[0] || ((!isWhole || data.length >= 100) && rows.length < size?.[0]);
  return (
    size?.length === 1 && isComplete && rows.some((row) => row.length > 2) && rows.every(isList)
  );
}

/** `# vertex`, and then a line for each neighbour, perhaps with a weight. */
function isLgl({ lines, data }: Head): boolean {
  const start = lines.slice(0, 200).filter((line) => line.trim() !== '');
  const isOwner = (line: string): boolean => /^# \S+\s*$/.test(line);
  const isNeighbour = (line: string): boolean =>
    /^\S+(\s+-?\d*\.\d+\S*)?\s*$/.test(line) && !/[,;|]/.test(line);
  const resumes = start.some((line, at) => isOwner(line) && at > 0 && !isOwner(start[at - 1]));
  return resumes && isOwner(start[0]) && data.every(isNeighbour);
}

/** The name of a format that would be misread as a table. */
export function unreadFormatOf(head: Head): string | undefined {
  const { data, extension } = head;
  const [first = ''] = data;
  if (/^\s*nodedef>/i.test(first)) return 'GDF';
  if (/^\s*\*node\s+data/i.test(first)) return 'VNA';
  if (/^\s*\(tlp\s/.test(first)) return "Tulip's TLP";
  if (/^(>>sparse6<<|:[?-~]+$)/.test(first)) return 'sparse6';
  if (extension === 'tgf' || isTgf(head)) return 'TGF';
  if (extension === 'lad' || isLad(head)) return 'LAD';
  if (extension === 'lgl' || isLgl(head)) return 'LGL';
  const isMultiline = /^\S+ \d+$/.test(first) && data.some((line) => /^\S+ \{.*\}$/.test(line));
  return isMultiline ? "NetworkX's multiline adjacency list" : undefined;
}
