// A name that has been released stays, and a new one is added here on purpose.

import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as graphology from '../../dist/graphology.js';
import * as trigon from '../../dist/index.js';
import { fromRoot, scratchFolder, TSC } from '../support/files.js';

const words = (text) => text.trim().split(/\s+/);

const ENTRIES = {
  trigon: {
    module: trigon,
    values: words(`
      TrigonError bound census cliques count countPerEdge countPerVertex countQuery cypher estimate
      explain extract fromEdges generate matches orbits query readGraph readGraphs readHypergraph significance stats
      triadsPerVertex`),
    types: words(`
      Algorithm AlgorithmOptions Bound BoundOptions CensusEntry CensusOptions CliqueOptions
      Collection CoverEntry CypherOptions DescribedVertex EdgeOptions ErrorCode Estimate EstimateOptions ExplainOptions
      ExtractOptions Format
      Generated Graph GraphologyGraph Hypergraph Id KnownCount ListOptions LocalOptions
      MeaningOptions PatternOptions Progress QueryOptions ReadOptions Relations RewiringOptions Rows
      RuleOptions RunOptions Significance Source Stats StatsOptions TextOptions VertexRows`),
  },
  'trigon/graphology': {
    module: graphology,
    values: words(`
      averageClustering cliqueCounts clusteringCoefficient edgePatternCount extract maximalCliques
      nodeCliqueCount nodePatternCount patternCount transitivity triangles trussNumber`),
    types: words('CliqueOptions ClusteringOptions ExtractOptions Metric PatternOptions'),
  },
};

const { folder, path, write } = scratchFolder();
mkdirSync(path('node_modules'));
symlinkSync(fromRoot(''), path('node_modules/trigon'));

test.each(Object.entries(ENTRIES))('%s exports the promised names', (entry, promised) => {
  expect(Object.keys(promised.module).sort()).toEqual(promised.values);
  const program = write('types.mts', `export type { ${promised.types} } from '${entry}';`);
  const complaints = execFileSync(process.execPath, [...TSC, '--noEmit', program], { cwd: folder });
  expect(String(complaints)).toBe('');
});
