// Refuses folders that import each other. Biome finds cycles between files, but two folders can depend on each other
// with no such cycle, and then neither can be read first. Imports of types count.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';

const RELATIVE_IMPORT = /\b(?:from |import\(?\s*)'(\.\.?\/[^']+)\.js'/g;

/** For each file or folder, its siblings that it imports from, with one such import. */
function importsBetweenSiblings(root) {
  const graph = new Map();
  for (const name of readdirSync(root, { recursive: true }).filter((path) => path.endsWith('.ts'))) {
    const file = resolve(root, name);
    for (const [, specifier] of readFileSync(file, 'utf8').matchAll(RELATIVE_IMPORT)) {
      const paths = [file, resolve(dirname(file), `${specifier}.ts`)].map((path) => path.split(sep));
      const fork = paths[0].findIndex((part, i) => part !== paths[1][i]);
      const [from, to] = paths.map((parts) => parts.slice(0, fork + 1).join(sep));
      if (!graph.has(from)) graph.set(from, new Map());
      graph.get(from).set(to, `${join(root, name)} imports ${specifier}.js`);
    }
  }
  return graph;
}

/** The imports that make up each cycle that a depth-first walk closes. */
function cyclesIn(graph) {
  const cycles = [];
  const finished = new Set();
  const walk = (node, trail) => {
    const start = trail.findIndex((step) => step.node === node);
    if (start >= 0) cycles.push(trail.slice(start).map((step) => step.example));
    if (start >= 0 || finished.has(node)) return;
    for (const [next, example] of graph.get(node) ?? []) walk(next, [...trail, { node, example }]);
    finished.add(node);
  };
  for (const node of graph.keys()) walk(node, []);
  return cycles;
}

const packages = readdirSync('packages').map((name) => join('packages', name));
const roots = [...packages, 'benchmarks', 'datasets', 'docs/playground']
  .map((folder) => join(folder, 'src'))
  .filter(existsSync);

for (const cycle of roots.flatMap((root) => cyclesIn(importsBetweenSiblings(root)))) {
  console.error(`These imports form a cycle:\n  ${cycle.join('\n  ')}\n`);
  process.exitCode = 1;
}
