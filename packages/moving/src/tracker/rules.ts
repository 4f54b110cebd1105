import { amountOption, readOptions } from '@quoin/core/composite';
import { choiceOption, invalid, show } from '@quoin/core/kit';

/** The stored options that `configure` can change. */
export interface Rules {
  readonly ttl: number;
  readonly maxAhead: number;
  readonly maxSpeed: number;
  readonly maxAccuracy: number;
  readonly ignoreZero: boolean;
  readonly reorder: boolean;
  readonly positions: boolean;
  /** These two are given together, as the option `history`. */
  readonly history: boolean;
  readonly retain: number;
}

export interface CurrentRules extends Rules {
  /** Whether they can turn away a fix that is in time. */
  readonly filtered: boolean;
}

/** Rules are stored in this order, so a new one goes last. */
export const DEFAULT_RULES: Rules = {
  ttl: Infinity,
  maxAhead: Infinity,
  maxSpeed: Infinity,
  maxAccuracy: Infinity,
  ignoreZero: false,
  reorder: false,
  positions: false,
  history: false,
  retain: Infinity,
};

const RULE_NAMES = /* @__PURE__ */ Object.keys(DEFAULT_RULES) as (keyof Rules)[];

export const RULE_OPTIONS = /* @__PURE__ */ RULE_NAMES.filter((name) => name !== 'retain');

const isSwitch = (name: keyof Rules): boolean => typeof DEFAULT_RULES[name] === 'boolean';

function historyRules(option: unknown): Record<string, unknown> {
  if (option === undefined) return {};
  if (typeof option === 'boolean') return { history: option, retain: Infinity };
  if (typeof option !== 'object' || option === null || Array.isArray(option))
    throw invalid(`Option history is ${show(option)}, but must be true, false or { retain }.`);
  const { retain = Infinity } = readOptions(option, ['retain']);
  return { history: true, retain };
}

/** Validates those of the options that are rules and are given. */
export function readRules(given: Record<string, unknown>): Partial<Rules> {
  const options: Record<string, unknown> = {
    ...Object.fromEntries(RULE_OPTIONS.map((name) => [name, given[name]])),
    ...historyRules(given.history),
  };
  const read = (name: keyof Rules): number | boolean =>
    isSwitch(name) ? choiceOption(name, options[name], [false, true]) : amountOption(name, options[name]);
  return Object.fromEntries(RULE_NAMES.filter((name) => options[name] !== undefined).map((name) => [name, read(name)]));
}

/** Refuses to open a stored tracker with other rules than it has. */
export function checkAgreement(given: Partial<Rules>, current: Rules, tracker: string): void {
  for (const name of RULE_NAMES) {
    if (given[name] === undefined || given[name] === current[name]) continue;
    const problem = `Option ${name} is ${show(given[name])}, but ${show(tracker)} has ${show(current[name])}`;
    throw invalid(`${problem}. To change it, open the tracker without it and call configure().`);
  }
}

/** For a summary: the rules that were given at creation, or that are not the default. */
export const describeRules = (current: Rules, created: Partial<Rules>): Partial<Rules> =>
  Object.fromEntries(
    RULE_NAMES.filter((name) => name in created || current[name] !== DEFAULT_RULES[name]).map((name) => [
      name,
      current[name],
    ]),
  );

export const encodeRules = (rules: Rules): Float64Array => Float64Array.from(RULE_NAMES, (name) => Number(rules[name]));

/** The rules as `configure` has stored them, or else as the tracker was created. */
export function decodeRules(stored: Float64Array | undefined, created: Partial<Rules>): CurrentRules {
  const read = (name: keyof Rules, i: number): number | boolean => {
    if (stored?.[i] === undefined) return created[name] ?? DEFAULT_RULES[name];
    return isSwitch(name) ? stored[i] === 1 : stored[i];
  };
  const rules = { ...DEFAULT_RULES, filtered: false };
  Object.assign(rules, Object.fromEntries(RULE_NAMES.map((name, i) => [name, read(name, i)])));
  rules.filtered = rules.ignoreZero || Math.min(rules.maxAhead, rules.maxSpeed, rules.maxAccuracy) !== Infinity;
  return rules;
}
