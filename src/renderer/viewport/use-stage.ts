import { useEffect, useState, type RefObject } from 'react';
import { leaveAxisView } from './commands.ts';
import { Stage, type Pose } from './stage.ts';
import { useView } from './view.ts';

/** Keeps a stage on the canvas. It is `unavailable` where there is no WebGL 2. */
export function useStage(canvas: RefObject<HTMLCanvasElement | null>): {
  stage?: Stage;
  pose?: Pose;
  unavailable: boolean;
} {
  const [unavailable, setUnavailable] = useState(false);
  useEffect(() => {
    let stage: Stage | undefined;
    try {
      stage = new Stage(canvas.current as HTMLCanvasElement, (pose) => useView.setState({ pose }), leaveAxisView);
    } catch {
      setUnavailable(true);
    }
    useView.setState({ stage });
    return () => {
      useView.setState({ stage: undefined, pose: undefined, hold: undefined });
      stage?.dispose();
    };
  }, [canvas]);
  return { stage: useView(({ stage }) => stage), pose: useView(({ pose }) => pose), unavailable };
}
