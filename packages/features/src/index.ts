export type { Edges, Geometry } from '@quoin/geometry/internal';
export { FeatureIndex, type FeatureIndexView } from './feature-index.js';
export type { Area, Feature, FeatureIndexOptions, FeatureIndexStats, Hit, NearHit } from './types.js';
