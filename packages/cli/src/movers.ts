import { show } from '@quoin/core/kit';
import { wordsOf } from './readers/fields/columns.js';
import { type InputRecord, isBlank } from './readers/types.js';

const NAMES_A_MOVER =
  /(^| )(plate|reg|registration|vin|serial|call ?sign|tail|tag|mac|truck|van|car|bike|ship|animal|name|label|id)( |$)/;

/** The property that most likely names the things that move: its values repeat, and it is named so or is text. */
function likelyMover(sample: InputRecord[]): string | undefined {
  const scored = Object.keys(sample[0].properties).flatMap((name) => {
    const values = sample.map(({ properties }) => properties[name]);
    const distinct = new Set(values).size;
    if (distinct === sample.length || values.some(isBlank)) return [];
    const score = 2 * Number(NAMES_A_MOVER.test(wordsOf(name))) + Number(typeof values[0] === 'string');
    return [{ name, score, distinct }];
  });
  return scored.sort((a, b) => b.score - a.score || b.distinct - a.distinct)[0]?.name;
}

/** How to name the column of the things that move, given the first fixes. */
export function moverAdvice(sample: InputRecord[]): string {
  const name = likelyMover(sample);
  if (name === undefined) return '--id names the column of the things that move';
  return `--id names the column of the things that move, perhaps --id ${/^\w+$/.test(name) ? name : show(name)}`;
}
