import type { AnyId } from '@quoin/core/composite';
import { EDGE_READINGS, Field, Form } from './fence.js';
import type { FenceDefinition } from './read.js';
import { unpackRings } from './rings.js';
import type { FenceDescription } from './types.js';

function shapeOf({ fence, rings, leader }: FenceDefinition): FenceDescription<AnyId>['shape'] {
  const form = fence[Field.Form];
  const radius = fence[Field.Radius];
  if (leader !== undefined) return { follow: leader, radius };
  if (form === Form.Circle) return { center: [fence[Field.X], fence[Field.Y]], radius };
  if (rings === undefined) return { box: [...fence.subarray(Field.West, Field.North + 1)] };
  const parts = unpackRings(fence, rings).map(({ paths }) =>
    paths.map((ring) => Array.from({ length: ring.length >> 1 }, (_, i) => [ring[2 * i], ring[2 * i + 1]])),
  );
  if (form === Form.Route) return { route: parts[0][0], radius };
  if (form === Form.Gate) return { gate: parts[0][0] };
  return parts.length > 1 ? { type: 'MultiPolygon', coordinates: parts } : { type: 'Polygon', coordinates: parts[0] };
}

/** The reverse of `readFence`. */
export function describeFence(definition: FenceDefinition): FenceDescription<AnyId> {
  const { fence, rings, condition } = definition;
  const edges = rings !== undefined && fence[Field.Edges] > 0 ? EDGE_READINGS[fence[Field.Edges]] : undefined;
  const options = {
    cross: fence[Field.Cross] === 1,
    dwell: fence[Field.Dwell],
    margin: fence[Field.Margin],
    ...(fence[Field.ExitDelay] > 0 && { exitDelay: fence[Field.ExitDelay] }),
    ...(fence[Field.Timers] === 1 && { timers: true }),
    ...(condition !== undefined && { where: Object.fromEntries(condition) }),
    ...(edges !== undefined && { edges }),
  };
  return { shape: shapeOf(definition), options };
}
