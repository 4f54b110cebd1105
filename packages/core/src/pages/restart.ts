/** Thrown to abandon an action that met a latch before it changed anything. The engine runs the action again. */
export const RESTART = Symbol('restart');
