/** @import { NodeDeclaration, ParameterDeclaration, SocketDeclaration } from '../src/graph/declaration.ts' */

const INTRODUCTION = `# Nodes

Made from the nodes' declarations by \`npm run docs:reference\`. The names in code are those that a
[document](graph.md) and \`--set node.parameter=value\` use. *Units* are the geometry's own. A link from a Value,
Vector or Math node can drive any number or vector parameter.`;

/**
 * @param {ParameterDeclaration} parameter
 * @returns {string}
 */
function valuesOf(parameter) {
  switch (parameter.type) {
    case 'number':
    case 'integer': {
      const { min, max, unit, zero } = parameter;
      const range = [min !== undefined && `from ${min}`, max !== undefined && `to ${max}`].filter(Boolean).join(' ');
      const kind = `${parameter.type === 'integer' ? 'whole number' : 'number'} ${range}`.trim();
      return kind + (unit ? ` (${unit})` : '') + (zero ? `; 0 is ${zero}` : '');
    }
    case 'vector':
      return `x, y, z${parameter.unit ? ` (${parameter.unit})` : ''}`;
    case 'choice':
      return parameter.choices.map((choice) => `\`${choice}\``).join(', ');
    case 'path':
      return parameter.extensions.map((extension) => `.${extension}`).join(' ');
    default:
      return parameter.type === 'boolean' ? 'true or false' : 'text';
  }
}

/**
 * @param {string} title
 * @param {Readonly<Record<string, SocketDeclaration>>} sockets
 * @returns {string[]}
 */
function socketLines(title, sockets) {
  return Object.entries(sockets).map(
    ([name, { type, optional, description }]) =>
      `- ${title} \`${name}\`: ${type}${optional ? ', optional' : ''}.${description ? ` ${description}` : ''}`,
  );
}

/**
 * @param {NodeDeclaration} declaration
 * @returns {string[]}
 */
function section({ id, label, description, inputs, outputs, parameters }) {
  const rows = Object.entries(parameters).map(([name, parameter]) => {
    const cells = [
      `\`${name}\``,
      String(parameter.default).replaceAll(',', ', '),
      valuesOf(parameter),
      parameter.description,
    ];
    return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  });
  return [
    `### ${label}`,
    `\`${id}\`. ${description}`,
    [...socketLines('Input', inputs), ...socketLines('Output', outputs)].join('\n'),
    ...(rows.length > 0
      ? [['| Parameter | Default | Takes | Meaning |', '|---|---|---|---|', ...rows].join('\n')]
      : []),
  ];
}

/**
 * The text of docs/reference/nodes.md.
 * @param {readonly NodeDeclaration[]} declarations
 * @returns {string}
 */
export function nodeReference(declarations) {
  const groups = [...new Set(declarations.map(({ category }) => category))].map((category) => ({
    category,
    nodes: declarations.filter((declaration) => declaration.category === category),
  }));
  const index = groups.map(({ category, nodes }) => {
    const links = nodes.map(({ label }) => `[${label}](#${label.toLowerCase().replaceAll(' ', '-')})`);
    return `- **${category}**: ${links.join(', ')}`;
  });
  const sections = groups.flatMap(({ category, nodes }) => [`## ${category} nodes`, ...nodes.flatMap(section)]);
  return `${[INTRODUCTION, index.join('\n'), ...sections].join('\n\n')}\n`;
}
