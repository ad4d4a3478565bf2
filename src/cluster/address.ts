// The address of a Redis. It may hold a password, so no message quotes more of it than its name.

import { TrigonError } from '../errors.js';

/** The client would let the address's query override these, on which the queue relies. */
const RESERVED = ['keyPrefix', 'maxRetriesPerRequest', 'retryStrategy'];

export interface Address {
  /** In its normal form: the client turns TLS on only for a `rediss:` in small letters. */
  url: string;
  /** Without its user and password. */
  name: string;
  database: number;
}

function isDecodable(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}

function isWellFormed({ protocol, hostname, pathname, hash, search }: URL): boolean {
  // An @ further on means that a password with a slash has been taken for the host.
  const endsWithHost = /^\/?\d*$/.test(pathname + hash) && !search.includes('@');
  return /^rediss?:$/.test(protocol) && hostname !== '' && endsWithHost;
}

export function addressFrom(text: string): Address {
  const refuse = (message: string): TrigonError => new TrigonError('BAD_ARGUMENT', message);
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !isWellFormed(url))
    throw refuse(
      '--cluster takes an address such as redis://host:6379, with any password percent-encoded',
    );
  if (!isDecodable(url.username) || !isDecodable(url.password))
    throw refuse('the user or password in --cluster has a bare %; write it as %25');
  const reserved = RESERVED.find((option) => url.searchParams.has(option));
  if (reserved)
    throw refuse(`--cluster cannot set ${reserved}; to keep runs apart, give each a database: /1`);
  const database = url.pathname.slice(1) || (url.searchParams.get('db') ?? '0');
  if (!/^\d+$/.test(database)) throw refuse('the database in --cluster must be a number');
  const name = `${url.protocol}//${url.host}${Number(database) ? `/${database}` : ''}`;
  return { url: url.href, name, database: Number(database) };
}
