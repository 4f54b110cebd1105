declare module 'which-polygon' {
  export default function whichPolygon<P>(collection: { features: { properties: P }[] }): (point: number[]) => P | null;
}
