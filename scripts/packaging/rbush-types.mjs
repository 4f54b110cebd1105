import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const COMMONJS_EXPORTS = `type Box = BBox;
type Node<T> = RBushNode<T>;
declare namespace RBush {
    export type BBox = Box;
    export type RBushNode<T> = Node<T>;
}
export = RBush;
`;

/** Joins the drop-in's declarations into one file for `import` and one for `require`, which import nothing. */
export function writeRBushTypes(from, to) {
  const read = (file) => readFileSync(join(from, file), 'utf8');
  const [theClass] = read('rbush.d.ts').match(/^export default class .*?^}\n/ms);
  const declarations = read('types.d.ts') + theClass;
  writeFileSync(join(to, 'index.d.ts'), declarations);
  const local = declarations.replace('export default class', 'declare class').replaceAll(/^export /gm, '');
  writeFileSync(join(to, 'index.d.cts'), local + COMMONJS_EXPORTS);
}
