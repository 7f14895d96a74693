import { ReactFlowProvider } from '@xyflow/react';
import { type ReactNode, useEffect, useState } from 'react';
import type { Diagram } from '../../graph/diagram.js';
import { layOut } from '../../graph/layout.js';
import { Canvas, type Drawing } from './canvas.js';
import type { Marks } from './marks.js';
import '@xyflow/react/dist/base.css';
import './graph.css';

/**
 * A flow's picture, from the `diagram` of `GET /api/flows/:name`. It is as high as `--graph-height`.
 * The view stays where it is when the diagram changes: give each flow its own `key`.
 */
export function FlowGraph({ diagram, ...marks }: { readonly diagram: Diagram } & Marks): ReactNode {
  const [drawing, setDrawing] = useState<Drawing>();
  useEffect(() => {
    let wanted = true;
    void layOut(diagram).then((layout) => wanted && setDrawing({ diagram, layout }));
    return () => {
      wanted = false;
    };
  }, [diagram]);

  if (!drawing) return <div className="graph" />;
  return (
    <ReactFlowProvider>
      <Canvas {...drawing} {...marks} />
    </ReactFlowProvider>
  );
}
