// A made-up nervous system. Neurons lie along a line and mostly reach those nearby, signals flow
// from sensory to motor neurons, and some synapses are answered.

import { seededRandom } from '../bench/inputs.js';

const ROLES = { sensory: 60, inter: 150, motor: 40 };

/** How readily one role reaches another. */
const AFFINITY = {
  sensory: { sensory: 0.1, inter: 1, motor: 0.3 },
  inter: { sensory: 0.05, inter: 0.7, motor: 1 },
  motor: { sensory: 0, inter: 0.05, motor: 0.2 },
};

const REACH = 0.035;
const ANSWERED = 0.15;
const INHIBITORY = 0.3;

const csv = (rows) => `${rows.join('\n')}\n`;

export function madeUpCircuit() {
  const random = seededRandom(1);
  const neurons = Object.entries(ROLES).flatMap(([role, count]) =>
    Array.from({ length: count }, (_, at) => ({
      id: `${role[0].toUpperCase()}${at + 1}`,
      role,
      side: at % 2 ? 'right' : 'left',
      place: random(),
      size: (1 - random()) ** -0.45,
      type: role === 'inter' && random() < INHIBITORY ? 'inhibitory' : 'excitatory',
    })),
  );
  const synapses = new Map();
  const connect = (pre, post) => {
    const weight = Math.floor((1 - random()) ** -0.8);
    synapses.set(`${pre.id} ${post.id}`, [pre.id, post.id, pre.type, weight]);
  };
  for (const pre of neurons) {
    for (const post of neurons.filter((other) => other !== pre)) {
      const nearness = Math.exp(-Math.abs(pre.place - post.place) / (REACH * pre.size * post.size));
      if (random() >= 0.3 * AFFINITY[pre.role][post.role] * nearness) continue;
      connect(pre, post);
      if (pre.role === post.role && random() < ANSWERED) connect(post, pre);
    }
  }
  return {
    neurons: csv(['id,role,side', ...neurons.map(({ id, role, side }) => [id, role, side])]),
    synapses: csv(['pre,post,type,weight', ...synapses.values()]),
  };
}
