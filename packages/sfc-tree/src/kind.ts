import { defineKind, type IndexKind } from '@quoin/core/kit';
import { OPTION_NAMES, readSettings, type SFCSettings } from './settings.js';
import { SFCStructure } from './structure.js';

export const sfcKind: IndexKind<SFCStructure, SFCSettings> = /* @__PURE__ */ defineKind({
  type: 'SFCTree',
  rebuildable: true,
  options: OPTION_NAMES,
  settings: readSettings,
  geometry: ({ space }) => ({ dimensions: 2, boxes: false, geographic: space === 'geographic' }),
  open: (context, settings) => new SFCStructure(context, settings),
});
