import { useViewed } from '../engine/viewed.ts';
import { Previewer } from './previewer.ts';

/** The window's one previewer. It follows the graph whether or not anything is mounted to show its pictures. */
export const previewer = new Previewer();

useViewed.subscribe((props) => previewer.update(props));
