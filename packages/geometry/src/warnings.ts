type Listener = (message: string) => void;

let redirected: Listener | undefined;

/** Gives every warning of this thread to `listener`, for a program that words its own output. `undefined` ends that. */
export function redirectWarnings(listener: Listener | undefined): void {
  redirected = listener;
}

/** Shows a warning as the platform does: through `process` in Node, and on the console elsewhere. */
export function emitWarning(message: string, code = 'QUOIN_EDGES'): void {
  const { process } = globalThis as { process?: Partial<NodeJS.Process> };
  if (redirected !== undefined) redirected(message);
  else if (process?.emitWarning === undefined) console.warn(message);
  else process.emitWarning(message, { type: 'QuoinWarning', code });
}

/** A function that shows the first warning it is given, and no other. */
export function warnOnce(): Listener {
  let warned = false;
  return (message) => {
    if (!warned) emitWarning(message);
    warned = true;
  };
}
