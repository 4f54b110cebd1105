import { describeMatrix } from './matrix.js';

describeMatrix('./cramped.mjs', 0);
