// The engine words its messages for the command line. These put them in the editor's terms.

const TERMS: readonly (readonly [RegExp, string])[] = [
  [/(?<=^| )--thickness (?=\d)/g, 'a Thickness of '],
  [/(?<=^| )--thickness\b/g, 'Thickness'],
  [/(?<= )--scale\b/g, 'Import’s Scale'],
  [/(?<= )--samples or /g, ''],
  [/(?<=[ (])--backend cpu\b/g, 'Edit › Device › CPU'],
  [/(?<=choose one) for "path"$/g, ''],
];

export function inEditorTerms(message: string): string {
  const worded = TERMS.reduce((text, [term, ours]) => text.replaceAll(term, ours), message);
  // Any other first word may be a file's name.
  return worded.replace(/^(the|a) /, (article) => article[0].toUpperCase() + article.slice(1));
}

/** The message with the node that it is about, unless it begins with that already. */
export function attributed(label: string, message: string): string {
  return message.startsWith(`${label} `) ? message : `${label}: ${message}`;
}

/** The thickness that a warning in the editor's terms advises. */
export function advisedThickness(warning: string): number | undefined {
  const advised = /a Thickness of (\S+) keeps/.exec(warning);
  return advised ? Number(advised[1]) : undefined;
}
