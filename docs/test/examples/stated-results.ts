// Finds the results that an example states in its comments, and rewrites the example so that it checks them.
import { parseAst } from 'rollup/parseAst';

const OPENS_A_VALUE = /^(?:[[{'"]|-?\d|(?:true|false|null|undefined|Infinity)\b)/;
const VALUES = ['ArrayExpression', 'ObjectExpression', 'Literal', 'UnaryExpression', 'Identifier', 'CallExpression'];

/** Turns each `…` into code: after digits it stands for more digits, and elsewhere for any value or any further ones. */
const withWildcards = (text) =>
  text
    .replace(/(-?\d[\d.]*)…/g, "$stated.digits('$1')")
    .replace(/(?<=: )…/g, '$stated.ANY')
    .replace(/…(?=\s*\])/g, '$stated.MORE')
    .replace(/…(?=\s*\})/g, '[$stated.MORE]: true');

/** The code of the value with which a comment opens. Prose may follow it, after a colon, a comma or a semicolon. */
function valueIn(comment) {
  if (!OPENS_A_VALUE.test(comment)) return undefined;
  for (const { index } of comment.matchAll(/[:,;]|$/g)) {
    const code = withWildcards(comment.slice(0, index));
    try {
      if (VALUES.includes(parseAst(`(${code})`).body[0].expression.type)) return code;
    } catch {
      // That mark was inside the value, so try the next.
    }
  }
  return undefined;
}

function* statementsOf(node) {
  if (node.type === 'ExpressionStatement' || node.type === 'VariableDeclaration') yield node;
  for (const child of Object.values(node).flat()) if (child?.type) yield* statementsOf(child);
}

/** The comment after a statement: on its line, or else a value on the lines below. A value may run over several lines. */
function commentAfter(rest) {
  const [, beside, lines] = rest.match(/^ *(?:\/\/ (.*))?((?:\n *\/\/.*)*)/);
  const below = lines.split(/\n *\/\/ */).slice(1);
  if (beside === undefined && !OPENS_A_VALUE.test(below[0] ?? '')) return undefined;
  const parts = beside === undefined ? below : [beside, ...below];
  const joined = parts.map((_, last) => parts.slice(0, last + 1).join(' '));
  return joined.find(valueIn) ?? parts[0];
}

/**
 * Gives the example with a check around each expression whose result is stated, and the lines of those. `firstLine` is
 * the example's line in its page. A comment on a `console.log` has to state a value, so that none goes unchecked.
 */
export function withChecks(code, firstLine) {
  const edits = [];
  const lines = [];
  for (const statement of statementsOf(parseAst(code))) {
    const comment = commentAfter(code.slice(statement.end));
    const expression = statement.expression ?? statement.declarations[0].init;
    if (comment === undefined || !expression) continue;
    const line = firstLine + code.slice(0, statement.end).split('\n').length - 1;
    const prints = code.startsWith('console.log(', expression.start);
    const value = valueIn(comment);
    if (value === undefined && !prints && !/^[[{]/.test(comment)) continue;
    if (value === undefined || (prints && expression.arguments.length !== 1)) {
      throw new Error(`Line ${line} must give one value, and open its comment with it: see docs/contributing.md.`);
    }
    const { start, end } = prints ? expression.arguments[0] : expression;
    const anyOrder = /in (?:any|no stated) order/.test(comment);
    edits.push([start, '$stated.check('], [end, `, ${value}, ${line}, ${anyOrder})`]);
    lines.push(line);
  }
  const checked = edits
    .sort(([a], [b]) => b - a)
    .reduce((text, [at, added]) => text.slice(0, at) + added + text.slice(at), code);
  return { code: `import * as $stated from '${new URL('compare.mjs', import.meta.url)}'; ${checked}`, lines };
}
