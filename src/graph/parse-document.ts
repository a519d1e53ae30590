import * as z from 'zod/mini';
import { InputError, messageOf } from '../core/errors.ts';
import { DOCUMENT_VERSION, type GraphDocument } from './document.ts';
import { nestingProblem, socketProblem } from './groups/check-groups.ts';
import { expand } from './groups/expand.ts';
import { insideOf } from './groups/group.ts';
import { closesCycle, linkInto } from './links.ts';
import { migrate } from './migrate.ts';

// Otherwise zod probes for eval, which the page's content policy reports.
z.config({ jitless: true });

/** Far beyond any graph that was built by hand, and small enough to check in a moment. */
const MOST_LINKS = 2000;
const DEEPEST = 64;

const address = z.strictObject({ node: z.string(), socket: z.string() });
const groupSockets = z.array(
  z.strictObject({ name: z.string(), type: z.enum(['geometry', 'field', 'volume', 'number', 'vector', 'setting']) }),
);
const graph = {
  // A node may be of a type that a later release adds, so what it holds is checked when it is evaluated.
  nodes: z.record(
    z.string(),
    z.looseObject({
      type: z.string(),
      parameters: z.optional(z.record(z.string(), z.unknown())),
      muted: z.optional(z.boolean()),
    }),
  ),
  links: z.array(z.strictObject({ from: address, to: address })),
  layout: z.optional(
    z.looseObject({
      nodes: z.record(
        z.string(),
        z.looseObject({
          x: z.number(),
          y: z.number(),
          collapsed: z.optional(z.boolean()),
          frame: z.optional(z.string()),
        }),
      ),
      viewed: z.optional(address),
    }),
  ),
};
const group = z.strictObject({ ...graph, sockets: z.strictObject({ inputs: groupSockets, outputs: groupSockets }) });
const schema = z.strictObject({
  version: z.literal([1, DOCUMENT_VERSION]),
  ...graph,
  groups: z.optional(z.record(z.string(), group)),
});

/** Reads a `.windvox.json`, or refuses it with an `InputError` that begins with `name`. */
export function parseDocument(source: string | Uint8Array, name: string): GraphDocument {
  const text = (typeof source === 'string' ? source : decode(source)).replace(/^\uFEFF/, '');
  if (text.trim() === '') throw new InputError(`${name}: the file is empty`);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new InputError(`${name} is damaged, or is no Windvox graph: ${syntaxProblem(text, messageOf(error))}`);
  }
  return checkDocument(value, name);
}

/** Checks a document that is already parsed, and returns it in the present version. */
export function checkDocument(value: unknown, name: string): GraphDocument {
  const version = (value as { version?: unknown } | null)?.version;
  if (typeof version !== 'number') throw new InputError(`${name} is no Windvox graph: it has no version number`);
  if (version > DOCUMENT_VERSION) {
    throw new InputError(
      `${name} was saved by a newer Windvox (document version ${version}; this one reads ${DOCUMENT_VERSION}). Update Windvox to open it`,
    );
  }
  const issue = z.safeParse(schema, value).error?.issues[0];
  const problem = issue ? shapeProblem(issue) : documentProblem(value as GraphDocument);
  if (problem) throw new InputError(`${name} is damaged: ${problem}`);
  return migrate(value as GraphDocument);
}

/** Windows tools save text as UTF-16, or in a code page. */
function decode(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

function syntaxProblem(text: string, message: string): string {
  const position = /^(.*) at position (\d+)/s.exec(message);
  if (!position) return message.replaceAll(/\s+/g, ' ');
  return `line ${text.slice(0, Number(position[2])).split('\n').length}: ${position[1]}`;
}

function shapeProblem(issue: z.core.$ZodIssue): string {
  const place = issue.path.join('.');
  if (issue.code === 'unrecognized_keys') return `"${[...issue.path, issue.keys[0]].join('.')}" is no known field`;
  return issue.code === 'invalid_type' ? `${place} must be of type ${issue.expected}` : `${place} has a wrong value`;
}

function nestsBeyond(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((part) => nestsBeyond(part, levels - 1));
}

function documentProblem(document: GraphDocument): string | undefined {
  if (nestsBeyond(document, DEEPEST)) return `its values are nested past the limit of ${DEEPEST} levels`;
  if (Object.hasOwn(document.groups ?? {}, '__proto__')) return 'a group may not be named "__proto__"';
  const inEachGraph = (problemOf: (graph: GraphDocument) => string | undefined): string | undefined =>
    Object.keys(document.groups ?? {}).reduce((found, name) => {
      const problem = found ?? problemOf(insideOf(document, name));
      return found ?? (problem && `in the group "${name}", ${problem}`);
    }, problemOf(document));
  return (
    inEachGraph(structureProblem) ?? nestingProblem(document) ?? inEachGraph(socketProblem) ?? sizeProblem(document)
  );
}

function sizeProblem(document: GraphDocument): string | undefined {
  try {
    expand(document);
    return undefined;
  } catch (error) {
    return messageOf(error).replace(/^The/, 'the');
  }
}

function structureProblem(document: GraphDocument): string | undefined {
  if (Object.hasOwn(document.nodes, '__proto__')) return 'a node may not be named "__proto__"';
  if (document.links.length > MOST_LINKS)
    return `its ${document.links.length} links are past the limit of ${MOST_LINKS}`;
  for (const link of document.links) {
    const missing = [link.from, link.to].find(({ node }) => !Object.hasOwn(document.nodes, node));
    if (missing) return `a link names the node "${missing.node}", which is not there`;
    if (linkInto(document, link.to) !== link) return `two links lead into ${link.to.node}.${link.to.socket}`;
    if (closesCycle(document, link)) return `its links make a cycle through the node "${link.to.node}"`;
  }
  return undefined;
}
