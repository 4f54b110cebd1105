import { amountOption, type Settings } from '@quoin/core/composite';
import { choiceOption, defineKind, type IndexKind, integerOption } from '@quoin/core/kit';
import { hbKind } from '@quoin/hb-tree/internal';
import { sfcKind } from '@quoin/sfc-tree/internal';
import { zrKind } from '@quoin/zr-tree/internal';
import { DisposableIndex } from './disposable.js';
import { InPlaceIndex } from './in-place.js';
import { MAX_PHASES } from './state.js';

export type ComponentKind = 'sfc' | 'hb' | 'zr';

const DEFAULT_PHASES = 3;

const treeKind = (component: ComponentKind): IndexKind => ({ sfc: sfcKind, hb: hbKind, zr: zrKind })[component];

/** The tree's own settings are kept too, so that a change of its defaults cannot change how stored pages are read. */
function fixSettings(
  component: ComponentKind,
  { space, bounds, ttl }: Record<string, unknown>,
  pageSize: number,
): Settings {
  // Only the curve needs bounds. The other trees accept them, so that one set of options serves all three.
  const curve = component === 'sfc' || bounds !== undefined ? sfcKind.settings({ space, bounds }, pageSize) : undefined;
  const tree = component === 'sfc' ? curve : treeKind(component).settings({ space }, pageSize);
  return { ...tree, ...(curve && { bounds: curve.bounds }), ttl: amountOption('ttl', ttl, Infinity) };
}

export const dimeKind: IndexKind<DisposableIndex> = /* @__PURE__ */ defineKind({
  type: 'Dime',
  rebuildable: true,
  options: ['space', 'bounds', 'component', 'phases', 'phaseLength', 'ttl'],
  settings(given, pageSize): Settings {
    const component = choiceOption<ComponentKind>('component', given.component, ['sfc', 'hb', 'zr']);
    return {
      ...fixSettings(component, given, pageSize),
      component,
      phases: integerOption('phases', given.phases, 2, MAX_PHASES, DEFAULT_PHASES),
      phaseLength: amountOption('phaseLength', given.phaseLength, Infinity),
    };
  },
  open: (context, settings) => new DisposableIndex(context, settings, treeKind(settings.component as ComponentKind)),
});

/** The objects of a tracker with `index: 'sfc'`. */
export const inPlaceKind: IndexKind<InPlaceIndex> = /* @__PURE__ */ defineKind({
  type: 'TrackerCurve',
  rebuildable: true,
  options: ['space', 'bounds', 'ttl'],
  settings: (given, pageSize) => fixSettings('sfc', given, pageSize),
  open: (context, settings) => new InPlaceIndex(context, settings, sfcKind),
});
