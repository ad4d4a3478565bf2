// Files that invite a misreading, each with the right result in words.

import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { advisedFlags } from '../support/advice.js';
import { REFERENCE, referenceTable, scratchFolder, trigon } from '../support/files.js';

const { path } = scratchFolder();
const converted = (file, to) => trigon(['convert', file, '--to', to, '-o', path('copy')]);

/** The cases whose result is not that of `count`. */
const OTHERS = {
  'names.net'(file) {
    const names = trigon(['list', file, '--names']).stdout.trim().split('\t');
    expect(names.sort()).toEqual(['Ann', 'Bo', 'Cy']);
  },
  'graphml-shift-jis.graphml'(file) {
    expect(trigon(['convert', file, '--to', 'csv']).stdout).toContain('東京');
  },
  'mutual.gml'(file) {
    converted(file, 'csv');
    expect(trigon(['count', path('copy'), '-p', 'a<->b']).stdout).toBe('1\n');
  },
  'empty-id.json'(file) {
    expect(converted(file, 'csv')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/cannot hold the id ""/),
    });
  },
  'hash-rows.csv'(file) {
    const args = ['query', 'Q(a, b) :- R(a, b).', '--rel', `R=${file}`, '--header', '--count'];
    expect(trigon(args).stdout).toBe('4\n');
  },
};

function figuresIn(result) {
  const [, vertices, edges, count] = result.match(/^(\d+)\/(\d+)\/(\d+)/) ?? [];
  const named = (noun) => result.match(new RegExp(`(\\d+) ${noun}`))?.[1];
  const figures = {
    vertices: vertices ?? named('vertices'),
    edges: edges ?? named('edges'),
    count: count ?? named('triangle') ?? result.match(/^\d+$/)?.[0],
  };
  return Object.entries(figures).filter(([, figure]) => figure !== undefined);
}

describe.skipIf(!REFERENCE)('reading cases', () => {
  const cases = referenceTable('reading/cases.tsv').map((row) => Object.values(row));
  test.each(cases)('%s %s gives %s', (name, flags, result) => {
    const file = join(REFERENCE, 'reading', name);
    if (OTHERS[name.split('/')[1]]) return OTHERS[name.split('/')[1]](file);
    const args = ['count', file, '--json', '--quiet', ...flags.split(' ').filter(Boolean)];
    const { status, stdout, stderr } = trigon(args);
    const [refusal, cause = ''] = result.match(/refused(?: naming (.*))?/) ?? [];
    if (refusal && (status !== 0 || result.startsWith('refused')))
      return expect([status, stdout, stderr]).toEqual([1, '', expect.stringContaining(cause)]);

    expect(status, stderr).toBe(0);
    const found = JSON.parse(stdout);
    if (!result.includes('or a warning') || stderr === '') {
      expect(figuresIn(result)).not.toEqual([]);
      for (const [key, figure] of figuresIn(result)) expect(`${found[key]}`, key).toBe(figure);
    }
    const warning = result.match(/warning naming (\S+)/)?.[1];
    if (warning && !(result.includes('or a warning') && stderr === ''))
      expect(stderr).toContain(warning);
    else if (/warning with|saying that/.test(result)) expect(stderr).toMatch(/skipped 1 |1 of 2/);
    else if (name.startsWith('small/')) expect(stderr).toBe('');
  });
});

/** The cases that no flag can mend, and what their message has to name. */
const CAUSES = {
  'exponent-id-a.csv': /2e\+05 and 200000 both occur/,
  'node-table-a.csv': /look like vertices/,
  'matrix-name-mismatch-a.csv': /"Ahs" and no row "Ash"/,
  'zip-lzma.zip': /LZMA; unpack it first/,
};

describe.skipIf(!REFERENCE)('files that invite a misreading', () => {
  test.each(referenceTable('misread/cases.tsv'))(
    '$file $flags is $need',
    ({ file, flags, right, need }) => {
      const count = (...more) => {
        const given = (flags.match(/'[^']*'|\S+/g) ?? []).map((word) => word.replaceAll("'", ''));
        const args = [
          'count',
          join(REFERENCE, 'misread', file),
          '--json',
          '--quiet',
          ...given,
          ...more,
        ];
        const { status, stdout, stderr } = trigon(args);
        const found = status === 0 && JSON.parse(stdout);
        return [found && `${found.vertices}/${found.edges}/${found.count}`, stderr];
      };
      const [result, message] = count();
      if (need === 'read' || result === right) expect([result, message]).toEqual([right, '']);
      else if (CAUSES[file]) expect(message).toMatch(CAUSES[file]);
      else expect(count(...advisedFlags(message)[0]), message).toEqual([right, '']);
    },
  );
});
