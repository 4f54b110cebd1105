// Lists every name that a program may use, one a line. To record a release, from the root of a built checkout:
//   node packages/release/public-interface.mjs > packages/release/test/interfaces/VERSION.txt
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createStore, QuoinError, Table } from '@quoin/core';
import { FeatureIndex } from '@quoin/features';
import { HBTree } from '@quoin/hb-tree';
import { Dime, Tracker } from '@quoin/moving';
import { SearchPool } from '@quoin/moving/node';
import { Curve, SFCTree } from '@quoin/sfc-tree';
import { VersionedIndex, VersionedTable } from '@quoin/tsb-tree';
import { ZRTree } from '@quoin/zr-tree';
import RBush from '@quoin/zr-tree/rbush';

const packages = fileURLToPath(new URL('..', import.meta.url));
const read = (...path) => readFileSync(join(...path), 'utf8');

/** The names, of values and of types, that a declaration file exports. */
function declaredExports(file) {
  const text = read(file);
  const listed = [...text.matchAll(/^export (?:type )?\{([^}]*)\}/gm)].flatMap(([, list]) => list.split(','));
  const declared = text.matchAll(/^export (?:declare )?(?:class|function|const|interface|type) (\w+)/gm);
  const passedOn = text.matchAll(/^export \* from '(\..*)\.js'/gm);
  return [
    ...listed.map((name) => name.trim().split(' ').at(-1)).filter(Boolean),
    ...Array.from(declared, ([, name]) => name),
    ...[...passedOn].flatMap(([, module]) => declaredExports(join(dirname(file), `${module}.d.ts`))),
  ];
}

/** The package `quoin` names the public entry points. Each is looked up in the package that it comes from. */
async function exportLines() {
  const lines = [];
  for (const entry of Object.keys(JSON.parse(read(packages, '..', 'package.json')).exports)) {
    const [, folder, ...rest] = entry.split('/');
    const { exports } = JSON.parse(read(packages, folder, 'package.json'));
    const conditions = exports[['.', ...rest].join('/')];
    const { types, ...modules } = conditions.import ?? conditions;
    const label = `@quoin${entry.slice(1)}`;
    lines.push(...declaredExports(join(packages, folder, types)).map((name) => `${label} declares ${name}`));
    for (const module of [modules.default, modules.node].filter((path) => typeof path === 'string')) {
      const values = await import(pathToFileURL(join(packages, folder, module)));
      lines.push(...Object.keys(values).map((name) => `${label} exports ${name}`));
    }
  }
  return lines;
}

/** For each class, the members that its source marks private or protected. */
function hiddenMembers() {
  const hidden = new Map();
  const files = readdirSync(packages).flatMap((folder) => {
    if (!readdirSync(join(packages, folder)).includes('src')) return [];
    const source = join(packages, folder, 'src');
    return readdirSync(source, { recursive: true }).map((name) => join(source, name));
  });
  for (const file of files.filter((path) => path.endsWith('.ts'))) {
    for (const [body, name] of read(file).matchAll(/^export [\w ]*class (\w+).*?^\}/gms)) {
      const members = body.matchAll(/^ {2}(?:private|protected) (?:(?:abstract|async|get|override|readonly) )*(\w+)/gm);
      hidden.set(name, [...(hidden.get(name) ?? []), ...Array.from(members, ([, member]) => member)]);
    }
  }
  return hidden;
}

function memberLines(label, object, hidden) {
  const names = [];
  const unlisted = ['constructor', 'stack'];
  for (let level = object; level !== Object.prototype; level = Object.getPrototypeOf(level)) {
    names.push(...Reflect.ownKeys(level).map((key) => (typeof key === 'symbol' ? `[${key.description}]` : key)));
    unlisted.push(...(hidden.get(level.constructor.name) ?? []));
  }
  // Node 20 has symbols of its own for disposal.
  return names
    .filter((name) => !unlisted.includes(name))
    .map((name) => `${label} has ${name.replace('nodejs', 'Symbol')}`);
}

async function classLines() {
  const hidden = hiddenMembers();
  const store = createStore({ shared: true });
  const bounds = [0, 0, 1, 1];
  const stored = [
    new Table({ store }),
    new ZRTree({ store }),
    new HBTree({ store }),
    new SFCTree({ store, bounds }),
    new Dime({ store, bounds }),
    new FeatureIndex({ store }),
    new VersionedTable({ store }),
    new VersionedIndex({ store }),
    new Tracker({ store, bounds, history: true }),
  ];
  const pool = new SearchPool({ store, name: 'Dime' });
  const others = [pool, new RBush(), Object.create(Curve.prototype), new QuoinError('QUOIN_FULL', '')];
  const lines = [...stored, ...others].flatMap((object) => {
    const { name } = object.constructor;
    const statics = Object.keys(Object.getOwnPropertyDescriptors(object.constructor));
    const methods = statics.filter((key) => typeof object.constructor[key] === 'function');
    return [...memberLines(name, object, hidden), ...methods.map((key) => `${name} has static ${key}`)];
  });
  // The type `Store` leaves out what its class shares with the rest of the core.
  const shared = /has (catalogue|engine|backend)$/;
  lines.push(...memberLines('Store', store, hidden).filter((line) => !shared.test(line)));
  lines.push(...memberLines('Tracker.objects', stored.at(-1).objects, hidden));
  lines.push(...memberLines('Tracker.history', stored.at(-1).history, hidden));
  await store.transaction((tx) => {
    lines.push(...memberLines('Transaction', tx, hidden));
    for (const one of stored) lines.push(...memberLines(`${one.constructor.name}.in(tx)`, one.in(tx), hidden));
  });
  await pool.close();
  await store.close();
  return lines;
}

function commandLines() {
  const help = (...words) =>
    execFileSync(process.execPath, [join(packages, 'cli/bin/quoin.js'), ...words, '--help'], { encoding: 'utf8' });
  const commands = new Set(Array.from(help().matchAll(/^ {2}quoin (\w+)/gm), ([, name]) => name));
  return [...commands].flatMap((command) =>
    [...help(command).matchAll(/^ {2}(-[\w-]+)(?:, (--[\w-]+))?(?: (\S+\|\S+))?/gm)].flatMap(
      ([, first, second, choices]) => [
        ...[first, second].filter(Boolean).map((flag) => `quoin ${command} takes ${flag}`),
        ...(choices?.split('|') ?? []).map((choice) => `quoin ${command} takes ${second ?? first} ${choice}`),
      ],
    ),
  );
}

export async function publicInterface() {
  return [...new Set([...(await exportLines()), ...(await classLines()), ...commandLines()])].sort();
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log((await publicInterface()).join('\n'));
