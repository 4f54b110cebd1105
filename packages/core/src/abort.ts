type Listener = () => void;

const listening = /* @__PURE__ */ new WeakMap<AbortSignal, Set<Listener>>();

function tellListeners(this: AbortSignal): void {
  for (const listener of listening.get(this) ?? []) listener();
}

/** Listens to a signal that any number of calls may share. Node warns of a leak from the eleventh event listener on. */
export function onAbort(signal: AbortSignal | undefined, listener: Listener): void {
  if (signal === undefined) return;
  listening.set(signal, (listening.get(signal) ?? new Set<Listener>()).add(listener));
  signal.addEventListener('abort', tellListeners);
}

export function offAbort(signal: AbortSignal | undefined, listener: Listener): void {
  const listeners = signal && listening.get(signal);
  if (listeners?.delete(listener) && listeners.size === 0) signal?.removeEventListener('abort', tellListeners);
}
