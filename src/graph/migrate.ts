import { DOCUMENT_VERSION, type GraphDocument } from './document.ts';

/** A document of any earlier version as one of the present. Version 2 only added groups, so all else stays. */
export function migrate(document: GraphDocument): GraphDocument {
  return document.version === DOCUMENT_VERSION ? document : { ...document, version: DOCUMENT_VERSION };
}

/** The oldest version that holds the document. It is saved as that, so that older releases open what they can. */
export function oldestVersionOf({ groups = {} }: GraphDocument): number {
  return Object.keys(groups).length > 0 ? 2 : 1;
}
