// A request as plain data, for another process.

import { meaningOf, type PatternRequest, requestFrom } from '../question/request.js';

export interface Asked {
  pattern: string;
  induced?: boolean;
  embeddings?: boolean;
  homomorphisms?: boolean;
}

export function askedFrom({ text, meaning, isInduced }: PatternRequest): Asked {
  const embeddings = meaning === 'embeddings';
  const homomorphisms = meaning === 'homomorphisms';
  return { pattern: text, induced: isInduced, embeddings, homomorphisms };
}

export const requestOf = (asked: Asked): PatternRequest =>
  requestFrom(asked.pattern, meaningOf(asked));
