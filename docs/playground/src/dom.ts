export const byId = <T extends HTMLElement = HTMLElement>(id: string): T => document.getElementById(id) as T;

/** Strings become text nodes, never markup. */
export function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

/** The value of a named control, or of the checked one in a group. */
export const field = (form: HTMLFormElement, name: string): string => String(new FormData(form).get(name) ?? '');

export const formatCount = (count: number): string => count.toLocaleString('en');

export function showFailure(reason: unknown): void {
  Object.assign(byId('failure'), { hidden: false, textContent: String(reason) });
}
