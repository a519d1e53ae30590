import { Help, type Command, type HelpConfiguration, type Option } from 'commander';
import type { FlagGroup } from '../graph/recipes/flags.ts';

/** Few people need these, so they follow even the options that a command adds after its tables of flags. */
const LAST: `${FlagGroup}:` = 'Summation:';

export const helpLayout: HelpConfiguration = {
  groupItems<Item extends Command | Option>(all: Item[], visible: Item[], headingOf: (item: Item) => string) {
    const groups = [...new Help().groupItems(all, visible, headingOf)];
    return new Map(groups.toSorted(([a], [b]) => Number(a === LAST) - Number(b === LAST)));
  },
};
