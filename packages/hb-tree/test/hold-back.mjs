import { Segment } from '@quoin/core/kit';

const { defer } = Segment.prototype;

/** Drops each posting in this thread for which `decide` returns true, as a crash would. Other actions still run. */
export function holdBackPostings(decide) {
  Segment.prototype.defer = function (action) {
    if (action.name !== 'posting' || !decide?.()) defer.call(this, action);
  };
}
