// The NATS client reads only the host and port of an address. This reads the rest: a login, and tls:// for "only with TLS".
import { isIP } from 'node:net';
import { unescape as decodeUrl } from 'node:querystring';
import { checkServerIdentity, type PeerCertificate } from 'node:tls';
import { invalid, show } from '@quoin/core/kit';

/** A password may have any character, so the login reaches to the last "@". */
const ADDRESS = /^(\w+:\/\/)?(?:([^:]*)(?::(.*))?@)?(.*)$/s;
const LOGINS = ['user', 'token', 'authenticator'];

type Options = Record<string, unknown>;

function readAddress(address: string) {
  const [, scheme = '', first, second, place] = ADDRESS.exec(address.trim()) as (string | undefined)[];
  const login =
    second === undefined
      ? { token: decodeUrl(first ?? '') }
      : { user: decodeUrl(first ?? ''), pass: decodeUrl(second) };
  return {
    server: scheme + place,
    secure: scheme.toLowerCase() === 'tls://',
    host: (place as string).replace(/^\[(.*)\].*|^([^:]*)(?::\d+)?\/?$/, '$1$2'),
    login: first === undefined ? undefined : login,
  };
}

/**
 * The client checks the certificate of a server at an IP address against "localhost", and does not say which server it
 * is. So that certificate has to be for one of the addresses that were given.
 */
function identityCheck(hosts: string[]): typeof checkServerIdentity {
  const unnamed = hosts.filter((host) => host === 'localhost' || isIP(host) !== 0);
  return (host: string, certificate: PeerCertificate) => {
    const names = host === 'localhost' && unnamed.length > 0 ? unnamed : [host];
    const problems = names.map((name) => checkServerIdentity(name, certificate));
    return problems.includes(undefined) ? undefined : problems[0];
  };
}

/** The options for the NATS client. Their `servers` have no logins, and so may be shown. */
export function connectionOptions(servers: unknown, nats: unknown = {}): Options & { servers: string[] } {
  const list = [servers].flat();
  if (list.length === 0 || !list.every((server) => typeof server === 'string' && server.trim() !== '')) {
    throw invalid(`Option servers is ${show(servers)}, but must be a NATS address or an array of them.`);
  }
  if (typeof nats !== 'object' || nats === null) throw invalid(`Option nats is ${show(nats)}, but must be an object.`);
  const given = nats as Options;
  const addresses = (list as string[]).map(readAddress);
  const options = { ...given, servers: addresses.map(({ server }) => server) };
  if (LOGINS.every((key) => given[key] === undefined)) {
    Object.assign(options, addresses.find(({ login }) => login !== undefined)?.login);
  }
  if (!given.tls && !addresses.some(({ secure }) => secure)) return options;
  const check = identityCheck(addresses.map(({ host }) => host));
  return { ...options, tls: { checkServerIdentity: check, ...(given.tls as object) } };
}
