export const rules = ['nonzero', 'positive', 'even-odd'] as const;

/** Which winding numbers count as inside. Each looks only at the nearest whole number. */
export type Rule = (typeof rules)[number];

/** `auto` looks at the faces too: see src/solid/auto. */
export const solidRules = ['auto', ...rules] as const;
export type SolidRule = (typeof solidRules)[number];

/** The rule that stands for this one where a winding number has lost its faces. */
export function plainRule(rule: SolidRule): Rule {
  return rule === 'auto' ? 'nonzero' : rule;
}

export function isInside(rule: Rule, winding: number): boolean {
  if (rule === 'positive') return winding > 0.5;
  const turns = Math.ceil(Math.abs(winding) - 0.5);
  return rule === 'nonzero' ? turns > 0 : turns % 2 === 1;
}

/** How far a winding number is from changing side. */
export function marginOf(rule: Rule, winding: number): number {
  if (rule === 'positive') return Math.abs(winding - 0.5);
  const size = Math.abs(winding);
  return Math.abs((rule === 'nonzero' ? size : size % 1) - 0.5);
}

/** The margins of winding numbers, below zero inside. */
export function signedMargins(rule: Rule, windings: Float32Array): Float32Array {
  const margins = new Float32Array(windings.length);
  for (let n = 0; n < windings.length; n++) {
    margins[n] = isInside(rule, windings[n]) ? -marginOf(rule, windings[n]) : marginOf(rule, windings[n]);
  }
  return margins;
}
