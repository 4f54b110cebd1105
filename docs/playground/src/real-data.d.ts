/** The modules that the plugin in ../real-data.js makes. */
declare module 'real-data:*' {
  const data: { credit: string; coordinates: number[]; names?: string[] };
  export default data;
}
