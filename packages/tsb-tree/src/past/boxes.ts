import type { Box, Relation, SearchOptions } from '@quoin/core';
import {
  type AnyId,
  filterOption,
  intersecting,
  readOptions,
  readWindow,
  related,
  relationOption,
  type Searchable,
  seeThroughProxies,
  type Value,
} from '@quoin/core/composite';
import type { Hits } from '@quoin/core/kit';
import type { PresentBoxes } from '../commit/kinds.js';
import type { Tree } from '../page/tree.js';
import { searchSlice } from '../query/slice.js';
import { hits, type PastMap, Snapshot } from './map.js';

/** What a `VersionedIndex` held at one time. */
export interface PastIndex<Id> extends PastMap<Id, number[]> {
  search(box: Box, options?: SearchOptions<Id>): Id[];
  count(box: Box): number;
  collides(box: Box): boolean;
}

const window = /* @__PURE__ */ new Float64Array(4);

export const toBox = (value: Value): number[] => [value[0], value[1], value[2], value[3]] as number[];

export class BoxSnapshot<Id extends AnyId> extends Snapshot<Id, number[]> implements PastIndex<Id> {
  static {
    seeThroughProxies(BoxSnapshot, ['query']);
  }

  search(box: Box, options?: SearchOptions<Id>): Id[] {
    const given = readOptions(options, ['filter', 'relation']);
    const filter = filterOption<Id>(given.filter);
    const ids = this.query(box, relationOption(given.relation), Infinity, (found) => this.ids(found));
    return filter === undefined ? ids : this.present.engine.callback(() => ids.filter((id) => filter(id)));
  }

  count(box: Box): number {
    return this.query(box, 'intersects', Infinity, ({ count }) => count);
  }

  collides(box: Box): boolean {
    return this.query(box, 'intersects', 1, ({ count }) => count > 0);
  }

  /** It may stop at `limit` hits. */
  private query<T>(box: Box, relation: Relation, limit: number, answer: (found: Hits) => T): T {
    const { present, time } = this;
    const history = present.history.contents;
    const past: Searchable = {
      geometry: (present.contents as PresentBoxes).geometry,
      get: (key) => history.valueAt(key, time) as Float64Array,
      search: (piece, found) => searchSlice(history.byBox as Tree, time, piece, found, limit),
    };
    readWindow(past.geometry, box, window);
    return this.read(() => {
      hits.reset();
      if (relation === 'intersects') intersecting(past, window, hits);
      else related(past, window, relation, hits);
      return answer(hits);
    });
  }
}
