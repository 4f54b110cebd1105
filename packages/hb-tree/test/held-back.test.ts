import { describeMatrix } from './matrix.js';

describeMatrix('./forgetful.mjs', 1);
