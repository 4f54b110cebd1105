export interface Listing {
  summary: string;
  /** It can run on the user's file. */
  takesData?: boolean;
  /** It runs only when named. */
  optional?: boolean;
}

/** Each name is that of a module in this folder which exports `suite`. A trial's process loads only its own. */
export const SUITES: Record<string, Listing> = {
  'sfc-tree': { summary: 'SFCTree beside rbush', takesData: true },
};
