// The cramped HBTree, with half of its postings dropped, in whichever thread or process loads it.
import { holdBackPostings } from './hold-back.mjs';

export { HBTree } from './cramped.mjs';

let state = 1;
holdBackPostings(() => {
  state = (Math.imul(state, 1664525) + 1013904223) | 0;
  return state < 0;
});
