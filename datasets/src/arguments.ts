export function requireInteger(name: string, value: number, least: number): void {
  if (!Number.isSafeInteger(value) || value < least) {
    throw new RangeError(`The option ${name} is ${value}; expected an integer of at least ${least}.`);
  }
}

export function requireBetween(name: string, value: number, least: number, most = Number.MAX_VALUE): void {
  if (!(value >= least && value <= most)) {
    const range = most === Number.MAX_VALUE ? `of at least ${least}` : `from ${least} to ${most}`;
    throw new RangeError(`The option ${name} is ${value}; expected a finite number ${range}.`);
  }
}
