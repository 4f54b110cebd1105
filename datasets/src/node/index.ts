export {
  COUNTIES_CREDIT,
  type County,
  type CountyName,
  type CountySegments,
  loadCounties,
  loadCountySegments,
} from './counties.js';
export { loadPlaces, PLACES_CREDIT, type Place, type Places } from './places.js';
export { readRoadNetwork } from './road-files.js';
export { type Country, loadCountries, loadWorldSegments, WORLD_SEGMENT_COUNT } from './world.js';
