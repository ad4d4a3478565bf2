import fc from 'fast-check';
import Graph from 'graphology';
import { describe, expect, test } from 'vitest';
import { averageClustering, clusteringCoefficient } from '../../src/graphology/index.js';
import { census, countPerVertex, fromEdges, stats, triadsPerVertex } from '../../src/index.js';
import { scratchFolder, trigon } from '../support/files.js';
import { completeGraph, edgeLists } from '../support/graphs.js';
import { rounds } from '../support/rounds.js';

const { write } = scratchFolder();

/** A dense digraph without structure. */
const arcsOn = (size) =>
  completeGraph(size)
    .flatMap((edge) => [edge, edge.toReversed()])
    .filter(([a, b]) => (7 * a * a + 13 * b + 5 * a * b * b) % 97 < 40);

test('the 199 digraphs on four vertices have the counts that igraph 0.10 finds', async () => {
  const expected = `D14:166 D28:604 D30:373 D74:1167 D76:1146 D78:819 D90:379 D92:883 D94:556 D204:214 D206:312
    D222:102 D280:576 D282:807 D286:276 D328:1248 D330:991 D332:826 D334:587 D344:977 D346:584
    D348:702 D350:431 D390:813 D392:1158 D394:935 D396:818 D398:604 D404:759 D406:628 D408:883
    D410:610 D412:639 D414:420 D454:589 D456:1000 D458:705 D460:639 D462:445 D468:346 D470:431
    D472:654 D474:440 D476:476 D478:342 D856:319 D858:497 D862:147 D904:498 D906:703 D908:688
    D910:448 D922:265 D924:469 D926:354 D972:233 D974:339 D990:108 D2184:192 D2186:898 D2190:333
    D2202:293 D2204:696 D2206:447 D2252:289 D2254:473 D2270:133 D2458:428 D2462:163 D2506:173
    D2510:301 D2524:163 D2526:242 D3038:30 D4370:377 D4374:296 D4382:68 D4418:983 D4420:442
    D4422:638 D4424:812 D4426:651 D4428:629 D4430:482 D4434:605 D4436:767 D4438:443 D4440:614
    D4442:447 D4444:514 D4446:392 D4546:346 D4548:669 D4550:497 D4556:230 D4558:153 D4562:240
    D4564:497 D4566:344 D4572:220 D4574:133 D4678:367 D4682:589 D4686:237 D4692:642 D4694:528
    D4698:230 D4700:402 D4702:338 D4740:264 D4742:752 D4748:688 D4750:460 D4758:236 D4764:564
    D4766:344 D4812:210 D4814:324 D4830:145 D4946:464 D4950:162 D4952:208 D4954:351 D4958:128
    D4994:694 D4998:517 D5002:496 D5004:516 D5006:339 D5010:533 D5012:485 D5014:328 D5016:555
    D5018:396 D5020:413 D5022:301 D5058:490 D5062:389 D5064:217 D5066:313 D5068:401 D5070:246
    D5074:327 D5076:362 D5078:255 D5080:343 D5082:273 D5084:307 D5086:196 D6342:527 D6348:485
    D6350:340 D6356:169 D6358:348 D6364:355 D6366:217 D6550:178 D6552:137 D6554:391 D6558:155
    D6598:324 D6602:394 D6604:368 D6606:214 D6614:224 D6616:187 D6618:278 D6620:291 D6622:223
    D6854:217 D6858:293 D6862:126 D6870:256 D6874:221 D6876:245 D6878:148 D7126:80 D7128:79
    D7130:183 D7134:57 D13142:143 D13146:131 D13148:243 D13150:201 D13260:30 D13262:98 D13278:35
    D14678:292 D14686:61 D14790:56 D14798:187 D14810:99 D14812:223 D14814:116 D15258:33 D15262:80
    D15310:91 D15326:51 D31710:1`;
  const found = await census(fromEdges(arcsOn(40)), 4, { directed: true });
  expect(found.map(({ name, count }) => `${name}:${count}`)).toEqual(expected.split(/\s+/));
});

/** Each triad in the census's order, by the arcs in and out of its vertices and its mutual pairs. */
const TRIADS =
  '|ab|ab ba|ba bc|ab cb|ab bc|ac ca bc|ac ca cb|ab cb ac|ba cb ac|ab ba ac ca|bc ba ac ca|ab cb ac ca|ab bc ac ca|ab bc cb ac ca|ab ba bc cb ac ca'
    .split('|')
    .map((arcs) => profileOf(['a', 'b', 'c'], (from, to) => arcs.includes(from + to)));

function profileOf(vertices, isArc) {
  const among = (test) => vertices.filter(test).length;
  return vertices
    .map((own) => [
      among((other) => other !== own && isArc(own, other)),
      among((other) => other !== own && isArc(other, own)),
      among((other) => other !== own && isArc(own, other) && isArc(other, own)),
    ])
    .sort()
    .join(' ');
}

test('the triads of each vertex agree with brute force', () =>
  fc.assert(
    fc.asyncProperty(edgeLists(12, 70), async (edges) => {
      const arcs = new Set(edges.map(String));
      const ids = [...new Set(edges.flat())];
      const expected = new Map(ids.map((id) => [String(id), TRIADS.map(() => 0n)]));
      for (const [a, b] of completeGraph(ids.length)) {
        for (let c = 0; c < b; c++) {
          const triple = [ids[a], ids[b], ids[c]];
          const triad = TRIADS.indexOf(profileOf(triple, (...arc) => arcs.has(String(arc))));
          for (const id of triple) expected.get(String(id))[triad]++;
        }
      }
      expect(await triadsPerVertex(fromEdges(edges))).toEqual([...expected]);
    }),
    rounds(100),
  ));

test("a triad's name gives its column, connected or not", async () => {
  const graph = fromEdges(arcsOn(9));
  const rows = await triadsPerVertex(graph);
  for (const [at, { name }] of (await census(graph, 3, { directed: true })).entries()) {
    expect(await countPerVertex(graph, name, { induced: true }), name).toEqual(
      rows.map(([id, counts]) => [id, counts[at]]),
    );
  }
});

describe('clustering has the values of NetworkX 2.8', () => {
  const rows = arcsOn(8).map(([a, b]) => [a, b, ((3 * a + 5 * b) % 7) + 0.5]);
  const file = write('weighted.csv', `source,target,strength\n${rows.join('\n')}\n`);
  const graph = new Graph({ type: 'directed' });
  for (const [a, b, strength] of rows) graph.mergeEdge(a, b, { strength });
  const close = (values) => values.map((value) => expect.closeTo(value, 5.5));

  test.each([
    [
      { directed: true },
      [0.076923, 0.269231, 0.342105, 0.388889, 0.444444, 0.473684, 0.375, 0.348485],
      0.339845,
    ],
    // NetworkX was given the sum of the two weights of a mutual pair.
    [
      { weight: 'strength' },
      [0.072555, 0.205987, 0.204329, 0.207785, 0.23253, 0.288044, 0.167976, 0.253939],
      0.204143,
    ],
    [
      { directed: true, weight: 'strength' },
      [0.040467, 0.121364, 0.147959, 0.18963, 0.182199, 0.223906, 0.129407, 0.165563],
      0.150062,
    ],
  ])('%j', async ({ directed, weight }, coefficients, mean) => {
    const flags = [...(directed ? ['--directed'] : []), ...(weight ? ['--weight', weight] : [])];
    const [, ...printed] = trigon(['stats', file, '--per', 'vertex', ...flags])
      .stdout.trimEnd()
      .split('\n');
    expect(printed.sort().map((row) => Number(row.split(',')[3]))).toEqual(close(coefficients));
    const options = { directed, getEdgeWeight: weight };
    expect(Object.values(clusteringCoefficient(graph, options))).toEqual(close(coefficients));
    const getEdgeWeight = weight && ((_, { strength }) => 3 * strength);
    expect([
      averageClustering(graph, { directed, getEdgeWeight }),
      (await stats(graph, { directed, weight })).meanClustering,
    ]).toEqual(close([mean, mean]));
  });

  test('and so has reciprocity', async () => {
    expect(await stats(graph, { directed: true })).toMatchObject({ arcs: 26, reciprocity: 7 / 13 });
  });
});

test('a weight that is no number is refused', () => {
  const file = write('words.csv', 'source,target,weight\na,b,1\nb,c,heavy\na,c,2\n');
  expect(trigon(['stats', file, '--weight', 'weight'])).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('"heavy"'),
  });
});
