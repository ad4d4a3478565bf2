import { Level } from '../join/set';
import { get, put } from '../memory';

function strengthOf(strengths: usize, edge: u32): f64 {
  return load<f64>(strengths + (edge << 3));
}

function addTo(sums: usize, vertex: u32, term: f64): void {
  store<f64>(sums + (vertex << 3), load<f64>(sums + (vertex << 3)) + term);
}

/**
 * Adds the product of each triangle's three strengths to the sums of its vertices. A triangle is
 * found at its lightest vertex. `edgeTo` has a zero for each vertex, before and after.
 */
export function weighTriangles(
  from: u32,
  to: u32,
  oriented: usize,
  strengths: usize,
  edgeTo: usize,
  sums: usize,
): void {
  const offsets = changetype<Level>(oriented).offsets;
  const values = changetype<Level>(oriented).values;
  for (let root = from; root < to; root++) {
    const start = get(offsets, root);
    const end = get(offsets, root + 1);
    for (let first = start; first < end; first++) {
      const middle = get(values, first);
      let sum: f64 = 0;
      for (let second = get(offsets, middle); second < get(offsets, middle + 1); second++) {
        const third = get(edgeTo, get(values, second));
        if (!third) continue;
        const product =
          strengthOf(strengths, first) *
          strengthOf(strengths, second) *
          strengthOf(strengths, third - 1);
        addTo(sums, get(values, second), product);
        sum += product;
      }
      addTo(sums, root, sum);
      addTo(sums, middle, sum);
      put(edgeTo, middle, first + 1);
    }
    for (let edge = start; edge < end; edge++) put(edgeTo, get(values, edge), 0);
  }
}
