import { codeOfBox } from '../page/curve.js';
import type { Tree } from '../page/tree.js';
import { mergeThin } from '../restructure/merge.js';
import { beginVersion, Ended, endedPayload, endVersion, seek } from './write.js';

/** Gives an id a new version in a tree of ids, or none if the payload is -1. The old payload is left in `endedPayload`. */
export function putById(tree: Tree, id: number, payload: number): Ended {
  seek(tree, id, id);
  const ended = endVersion(tree, id);
  if (payload >= 0) beginVersion(tree, id, id, payload);
  else if (ended !== Ended.Nothing) mergeThin(tree, id, id);
  return ended;
}

/** Gives an id a new code, or none, and ends its box under the old one. */
function recode(byId: Tree, byBox: Tree, id: number, code: number): Ended {
  if (putById(byId, id, code) === Ended.Nothing) return Ended.Nothing;
  const old = endedPayload[0];
  byBox.descend(old, id);
  const ended = endVersion(byBox, id);
  mergeThin(byBox, old, id);
  return ended;
}

/** Gives an id a new box, or none. A box that stays in its leaf keeps its code, so the tree of ids is left alone. */
export function putBox(byId: Tree, byBox: Tree, id: number, box: Float64Array | undefined): Ended {
  if (box === undefined) return recode(byId, byBox, id, -1);
  let code = codeOfBox(byBox.segment, box);
  seek(byBox, code, id);
  let ended = endVersion(byBox, id);
  if (ended === Ended.Nothing) {
    ended = recode(byId, byBox, id, code);
    byBox.descend(code, id);
  } else {
    code = endedPayload[0];
  }
  beginVersion(byBox, code, id, code, box);
  return ended;
}
