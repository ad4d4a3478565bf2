// The kernel's exports. The build derives the TypeScript interface `Kernel` from them.

export { fillBitmaps, placeBitmaps } from './build/bitmaps';
export { fillQueue, peelEdges, peelVertices, relabelEdges } from './build/cores';
export {
  copyArcs,
  copyFlaggedPairs,
  countAtLighterEnd,
  countByColumn,
  joinGroups,
  listKeys,
  placeGroups,
  scatterByColumn,
  scatterToLighterEnd,
} from './build/group';
export {
  countBothEnds,
  differ,
  isNotOriented,
  longestRow,
  scatterToBothEnds,
  splitIntoLevels,
  summarizeDegrees,
} from './build/levels';
export {
  assignRanks,
  cellOf,
  classOf,
  countDegreeClasses,
  findToken,
  largestNumber,
  replaceByRanks,
  startClasses,
  tallyTokens,
} from './build/rank';
export { noteEdges, trySwaps } from './build/rewire';
export { copyKeys, listRows, replaceByRows, timesOfData } from './build/rows';
export { shiftGroups, sortGroups } from './build/sort';
export { sortScratchBytes } from './build/sort-values';
export { weighTriangles } from './build/strengths';
export { dealEvents, dealToEdges, findEdges, markPeriods, sumRisen } from './events/lists';
export {
  closeWindows,
  dealByDigit,
  fillEvents,
  keyRows,
  numberRows,
} from './events/order';
export { countStars } from './events/stars';
export { countTriangles } from './events/triangles';
export { fillVicinities } from './events/vicinity';
export { addCounts, foldEdges, takeOrientedEdges } from './join/credits';
export {
  outputAddress,
  resumeTask,
  startTask,
  takeOutput,
  takeWork,
  taskResult,
} from './join/machine';
export { clearBytes, copyBytes } from './memory';
export { improveOrder, settleOrder } from './plan/arrange';
export {
  keepActive,
  listActive,
  listCandidates,
  pruneCandidates,
  seedCandidates,
  surveyCandidates,
} from './plan/candidates';
export { extendSample, sampleScratchBytes, seedSample } from './plan/extend';
export { dropRepeats, noteUniverses } from './plan/reweigh';
export { sampleBytes } from './plan/sample';
export { readCells } from './text/cells';
export { compareWords } from './text/compare';
export { formatRows } from './text/format';
export {
  findPaddedNumber,
  findRoundedNumber,
  listLookalikes,
  paddedNumber,
} from './text/lookalikes';
export { writePairForms } from './text/pairs';
export { countLineEnds, parseText } from './text/parse';
export { readTimes } from './text/times';
export { findWord, internWords, longestWord, rehash } from './text/words';
