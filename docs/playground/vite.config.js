import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';
import { realData } from './real-data.js';

export default defineConfig({
  root: fileURLToPath(new URL('.', import.meta.url)),
  // Relative addresses let the built files be served from any folder.
  base: './',
  plugins: [realData()],
  server: { host: 'localhost' },
  preview: { host: 'localhost' },
  // The largest chunk is a data set, which is fetched only when it is chosen.
  build: { outDir: 'dist/site', chunkSizeWarningLimit: 1200 },
});
