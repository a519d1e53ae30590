import { text } from '../../define-node.ts';

/** What Import takes for a table. Their values are `TableOptions`. */
export const tableParameters = {
  columns: text({
    default: '',
    advanced: true,
    description:
      'For a table or an array: where x, y and z are (2,3,4, or their names), what each column holds (id,x,y,z,r,g,b), or "rows".',
  }),
};
