import type { ResolveHook } from 'node:module';

/** A module whose URL ends with this is a copy of its own, which gets the drop-in when it imports rbush. */
export const OVERRIDE = '?on-drop-in';

export const resolve: ResolveHook = (specifier, context, next) =>
  specifier === 'rbush' && context.parentURL?.endsWith(OVERRIDE)
    ? next('@quoin/zr-tree/rbush', { ...context, parentURL: import.meta.url })
    : next(specifier, context);
