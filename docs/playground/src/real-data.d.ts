/** The modules that the plugin in ../real-data.js makes. */
declare module 'real-data:*' {
  const data: { credit: string; coordinates: number[]; names?: string[] };
  export default data;
}

declare module 'real-data:countries' {
  const data: { credit: string; features: import('@quoin/features').Feature[] };
  export default data;
}
