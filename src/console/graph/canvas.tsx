import { ReactFlow, useReactFlow } from '@xyflow/react';
import {
  type FocusEvent,
  type KeyboardEvent,
  type ReactNode,
  useEffect,
  useEffectEvent,
  useMemo,
  useRef,
  useState,
} from 'react';
import type { Diagram, DiagramNode } from '../../graph/diagram.js';
import type { Layout } from '../../graph/shapes.js';
import { Finder } from './finder.js';
import { type Marks, MarksContext } from './marks.js';
import { PIECES, piecesOf } from './pieces.js';

/** With more nodes than this, only what is in view is in the page. */
const LARGE = 100;
/** Below the first zoom the words cannot be read. The second is easy on the eye. */
const [LEGIBLE, COMFORTABLE] = [0.58, 0.85];
const ARROWS: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [80, 0],
  ArrowRight: [-80, 0],
  ArrowUp: [0, 80],
  ArrowDown: [0, -80],
};

export interface Drawing {
  readonly diagram: Diagram;
  readonly layout: Layout;
}

export function Canvas({ diagram, layout, ...marks }: Drawing & Marks): ReactNode {
  const view = useReactFlow();
  const frame = useRef<HTMLElement>(null);
  const pieces = useMemo(() => piecesOf(diagram, layout), [diagram, layout]);
  const [found, setFound] = useState<DiagramNode>();
  const [ready, setReady] = useState(false);
  const large = diagram.nodes.length > LARGE;
  const lit = diagram.nodes.find(({ states }) => marks.lit !== undefined && states.includes(marks.lit));
  const size = () => ({ width: frame.current?.clientWidth ?? 0, height: frame.current?.clientHeight ?? 0 });

  /** Shows all of the flow if that takes no less than `least` zoom, or else its beginning. */
  function showAll(least: number, otherwise = least): void {
    const { width, height } = size();
    const whole = Math.min(1, width / layout.width, (height - 40) / layout.height);
    const zoom = whole < least ? otherwise : whole;
    const spare = width - layout.width * zoom;
    const centred = width / 2 - (layout.nodes[0]?.x ?? 0) * zoom;
    const x = spare >= 0 ? spare / 2 : Math.min(0, Math.max(spare, centred));
    void view.setViewport({ x, y: Math.max(8, (height - 40 - layout.height * zoom) / 2), zoom });
  }

  function reveal(node: DiagramNode | undefined): void {
    const box = node && layout.nodes[diagram.nodes.indexOf(node)];
    if (!box) return;
    const { width, height } = size();
    const { x, y, zoom } = view.getViewport();
    const within = (centre: number, extent: number, room: number): boolean =>
      Math.abs(centre - room / 2) < (room - extent * zoom) / 2;
    if (within(x + box.x * zoom, box.width, width) && within(y + box.y * zoom, box.height + 160, height))
      return;
    const duration = large || matchMedia('(prefers-reduced-motion: reduce)').matches ? 0 : 350;
    void view.setViewport(
      { x: width / 2 - box.x * zoom, y: height * 0.4 - box.y * zoom, zoom },
      { duration, interpolate: 'linear' },
    );
  }

  const follow = useEffectEvent(reveal);
  useEffect(() => {
    if (ready) follow(lit);
  }, [ready, lit]);

  function pan(event: KeyboardEvent): void {
    const step = ARROWS[event.key];
    if (!step || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    const { x, y, zoom } = view.getViewport();
    void view.setViewport({ x: x + step[0], y: y + step[1], zoom });
  }

  function focused({ target }: FocusEvent<HTMLElement>): void {
    if (target.matches(':focus-visible')) reveal(diagram.nodes.find(({ id }) => id === target.dataset.node));
  }

  return (
    <section
      ref={frame}
      className="graph"
      aria-label={`Graph of ${diagram.title}`}
      onKeyDown={pan}
      onFocus={focused}
    >
      <div className="graph-tools">
        <Finder
          nodes={diagram.nodes}
          onFound={(node) => {
            setFound(node);
            reveal(node);
          }}
        />
        <button type="button" aria-label="Zoom out" onClick={() => view.zoomOut()}>
          −
        </button>
        <button type="button" aria-label="Zoom in" onClick={() => view.zoomIn()}>
          +
        </button>
        <button type="button" onClick={() => showAll(large ? 0.4 : 0.1)}>
          Fit
        </button>
      </div>
      <MarksContext value={{ ...marks, found }}>
        <ReactFlow
          className={ready ? '' : 'graph-waiting'}
          nodes={pieces}
          nodeTypes={PIECES}
          onInit={() => {
            showAll(LEGIBLE, COMFORTABLE);
            setReady(true);
          }}
          onlyRenderVisibleElements={large}
          minZoom={large ? 0.25 : 0.1}
          maxZoom={1.5}
          panOnScroll
          nodesDraggable={false}
          nodesConnectable={false}
          nodesFocusable={false}
          elementsSelectable={false}
          disableKeyboardA11y
          deleteKeyCode={null}
          selectionKeyCode={null}
          panActivationKeyCode={null}
        />
      </MarksContext>
      <svg className="unseen" aria-hidden="true">
        {['arrow', 'arrow-taken'].map((id) => (
          <marker
            key={id}
            id={id}
            viewBox="0 0 8 8"
            refX="6.5"
            refY="4"
            markerWidth={id === 'arrow' ? 8 : 11}
            markerHeight={id === 'arrow' ? 8 : 11}
            markerUnits="userSpaceOnUse"
            orient="auto"
          >
            <path d="M0 0L8 4L0 8z" />
          </marker>
        ))}
      </svg>
    </section>
  );
}
