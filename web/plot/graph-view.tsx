import type { JSX } from "preact";
import { useCallback, useMemo } from "preact/hooks";
import { counted } from "../ui/format.ts";
import type { Size } from "../ui/hooks.ts";
import { distance, toScreen, type Camera, type Point } from "./camera.ts";
import type { Figures } from "./figures.ts";
import { layOut, type Link, type Node } from "./graph-layout.ts";
import { describe } from "./labels.ts";
import { Plot, type Scene } from "./plot.tsx";

const MARGIN = 44;
const MAX_STRETCH = 3;
const MANY_LINKS = 600;

function radiusOf({ degree }: Node): number {
  return Math.min(4 + Math.sqrt(degree - 1), 12);
}

/** Gives the function that takes these numbers to the middle of `length`. */
function spread(values: readonly number[], length: number): (value: number) => number {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const scale = Math.min((length - 2 * MARGIN) / (most - least || 1), MAX_STRETCH);
  return (value) => length / 2 + (value - (least + most) / 2) * scale;
}

/** A line with an arrowhead that touches the target, or a loop if both ends are one. */
function arrowPath(from: Point, to: Point, radius: number): string {
  const length = distance(from, to);
  if (length === 0) return `M${to.x} ${to.y}c-30 -36 30 -36 0 0`;
  const [alongX, alongY] = [(to.x - from.x) / length, (to.y - from.y) / length];
  const behind = (back: number, aside: number): string =>
    `${to.x - alongX * (radius + back) - alongY * aside} ${to.y - alongY * (radius + back) + alongX * aside}`;
  return `M${from.x} ${from.y}L${behind(2, 0)}M${behind(8, 3)}L${behind(2, 0)}L${behind(8, -3)}`;
}

function sceneOf(nodes: readonly Node[], links: readonly Link[], figures: Figures, size: Size): Scene {
  const fitX = spread(
    nodes.map(({ x }) => x),
    size.width,
  );
  const fitY = spread(
    nodes.map(({ y }) => y),
    size.height,
  );
  const fit = ({ x, y }: Point): Point => ({ x: fitX(x), y: fitY(y) });
  const collectionOf = ({ id }: Node): string => id.slice(0, id.indexOf("/"));
  const collections = [...new Set(nodes.map(collectionOf))];

  const marks = nodes.map((node) => {
    const value = figures.vertices.get(node.id) ?? {
      _id: node.id,
      _key: node.id.slice(node.id.indexOf("/") + 1),
    };
    const group = collections.indexOf(collectionOf(node));
    return { ...fit(node), ...describe(value), radius: radiusOf(node), group, value };
  });
  const backdrop = (camera: Camera): JSX.Element => {
    const arrows = links.map(({ source, target }) =>
      arrowPath(toScreen(fit(source), camera), toScreen(fit(target), camera), radiusOf(target)),
    );
    return <path class="links" stroke-width={links.length > MANY_LINKS ? 0.3 : 1} d={arrows.join("")} />;
  };
  return { marks, backdrop };
}

export function GraphView({
  figures,
  onOpen,
}: {
  figures: Figures;
  onOpen: (value: unknown) => void;
}): JSX.Element {
  const { nodes, links } = useMemo(() => layOut(figures.edges), [figures]);
  const arrange = useCallback((size: Size) => sceneOf(nodes, links, figures, size), [figures]);
  const isCut = figures.isCut || links.length < figures.edges.length;
  const drawn = `${counted(nodes.length, "vertex", "vertices")} and ${counted(links.length, "edge")}`;
  return <Plot caption={isCut ? `Only the first ${drawn}` : drawn} arrange={arrange} onOpen={onOpen} />;
}
