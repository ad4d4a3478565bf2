// Writes the README's plots, each cut from a page that the command makes.

import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';

const PLOTS = {
  'skew.svg': ['bench -g skew-triangle --sizes 500,1000,2000,4000 --to html', /<svg.*?<\/svg>/s],
  'profile.svg': [
    'report datasets/synapses.csv --directed --significance 100 --null mutual',
    /(?<=<section>.*<figure>)<svg.*?(?=<figcaption>)/s,
  ],
};

for (const [name, [command, chart]] of Object.entries(PLOTS)) {
  const args = ['dist/trigon.cjs', ...command.split(' ')];
  const page = execFileSync(process.execPath, args, { encoding: 'utf8' });
  writeFileSync(`docs/${name}`, `${page.match(chart)[0]}\n`);
}
