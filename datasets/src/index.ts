export { type BadDeviceOptions, generateBadDevices, type Upload, USUAL_FAULTS } from './bad-devices.js';
export { boundsOf, boxesAround, centersOf, sequentialIds } from './coordinates.js';
export { type Deliveries, type DeliveryOptions, type DeviceFix, generateDeliveries } from './deliveries.js';
export {
  type BoxOptions,
  type Distribution,
  generateBoxes,
  generatePoints,
  generateWindows,
  type PointOptions,
  type WindowOptions,
} from './generators.js';
export { createRandom, type Random, randomInteger, randomNormal, randomOrder } from './random.js';
export { fitRoadNetwork, generateRoadNetwork, type RoadNetwork, type RoadNetworkOptions } from './road-network.js';
export { Traffic, type TrafficOptions } from './traffic.js';
export { generateUuids } from './uuids.js';
