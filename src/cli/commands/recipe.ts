import type { GraphDocument } from '../../graph/document.ts';
import type { Warn } from '../../graph/recipes/recipe.ts';
import { conclude } from '../report.ts';
import type { EngineOptions, Session } from '../session.ts';
import { say } from '../terminal.ts';

/** Builds a command's graph, runs it and says what came of it. */
export async function runRecipe(
  session: Session,
  options: EngineOptions,
  build: (warn: Warn) => GraphDocument,
): Promise<void> {
  const warnings: string[] = [];
  const document = build((message) => warnings.push(message));
  for (const message of warnings) say(`warning: ${message}`);
  conclude((await session.run({ document }, options)).summary, options, warnings);
}

export function listed(extensions: readonly string[]): string {
  return extensions.map((extension) => `.${extension}`).join(' ');
}
