import { show } from '@quoin/core/kit';
import { feature } from 'topojson-client';
import { geometryType } from '../geometry.js';
import { type Crs, type Fields, isObject, LineError, type ReadOptions, type Row } from '../types.js';
import { chooseLayerName } from './layer-choice.js';

/** The features of one layer of a topology that starts on `line`. */
export function topologyRows(topology: Fields, line: number, crs: Crs | undefined, options: ReadOptions): Row[] {
  const { objects } = topology;
  if (!isObject(objects) || Object.keys(objects).length === 0) {
    throw new LineError(line, 'The TopoJSON topology has no "objects".');
  }
  const name = chooseLayerName(Object.keys(objects), options);
  const layer = objects[name];
  const members: unknown[] = isObject(layer) && Array.isArray(layer.geometries) ? layer.geometries : [layer];
  return members.map((member, i) => {
    const refusal = (problem: string) =>
      new LineError(line, `Geometry ${i + 1} of the layer ${show(name)} ${problem}.`);
    if (!isObject(member)) throw refusal(`is ${show(member)}, not an object`);
    const type = geometryType(member.type);
    if (type === undefined && member.type != null) throw refusal(`has the unknown type ${show(member.type)}`);
    const fields = isObject(member.properties) ? member.properties : {};
    try {
      // The parser makes several features of a collection, unless it is a member of another.
      const wrapped = { type: 'GeometryCollection', geometries: [{ ...member, type }] };
      const { features } = feature(topology as never, wrapped as never) as unknown as { features: Fields[] };
      return { line, fields, feature: { id: member.id, idMayRepeat: true, geometry: features[0].geometry, crs } };
    } catch (error) {
      throw error instanceof TypeError ? refusal('refers to arcs or coordinates that the topology lacks') : error;
    }
  });
}
