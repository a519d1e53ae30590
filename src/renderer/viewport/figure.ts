import type { Group } from 'three';
import type { Frame } from '../../geometry/frame.ts';

export interface Look {
  readonly colour: string;
  /** Of faces seen from behind. */
  readonly backColour?: string;
  /** In scene units: it is drawn this much nearer than it is. */
  readonly lift?: number;
  /** Glass shows by its outlines, and a veil is an even tint. Neither hides anything. */
  readonly finish?: 'opaque' | 'glass' | 'veil';
  /** Of a veil, or of glass seen face on. */
  readonly opacity?: number;
  /** Where glass or a veil shows: by default where it is in sight. */
  readonly where?: 'hidden' | 'everywhere';
  /** It shows its own colours, if it has any. */
  readonly painted?: boolean;
  readonly wireframe?: boolean;
  readonly cut: boolean;
  /** In the drawing's frame. By default, points nearly cover a surface. */
  readonly pointSize?: number;
}

/** What a stage shows. It lies in a frame of its own, which the stage places in float64. */
export interface Figure {
  readonly object: Group;
  readonly frame: Frame;
  setLook(look: Look): void;
  dispose(): void;
}
