import { cpSync } from 'node:fs';
import { fromRoot } from '../support/files.js';

const KNOWS = 'ann,bob\nbob,cat\ncat,ann\ncat,dan\n';

/** The files that the released command lines name. Some names look like something else. */
const FILES = {
  'knows.csv': `source,target\n${KNOWS}`,
  'R.csv': '1,2\n2,3\n1,3\n3,10\n',
  'wide.txt': 'a title\nx;from;to\n9;a;b\n8;b;c\n7;c;a\n',
  'dashes.txt': 'a-b\nb-c\nc-a\n',
  'formula.csv': '=1+1,b\nb,c\nc,=1+1\n',
  'kinds.csv': 'ann,Cook\nbob,Cook\ncat,Vet\ndan,Vet\n',
  'faces.txt': '1 2 3\n1 2 4\n1 3 4\n2 3 4\n',
  'rules.dl': 'Q(a, c) :- R(a, b), R(b, c).\n',
  '"quoted"': KNOWS,
  '-dash': KNOWS,
  '007': KNOWS,
  '1e3': KNOWS,
  help: KNOWS,
  true: KNOWS,
};

export function writeInputs({ path, write }) {
  cpSync(fromRoot('datasets/karate.txt'), path('karate.txt'));
  for (const [name, contents] of Object.entries(FILES)) write(name, contents);
}
