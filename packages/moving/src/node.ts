export { SearchPool, type SearchPoolOptions } from './parallel/search-pool.js';
