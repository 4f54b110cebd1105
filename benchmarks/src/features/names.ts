export const [OURS, WHICH_POLYGON, TURF] = ['FeatureIndex', 'which-polygon', 'flatbush + turf'];
export const [LOAD, AT, SEARCH, NEAREST] = ['load', 'at', 'search', 'nearest'];
