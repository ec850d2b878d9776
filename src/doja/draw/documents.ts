// Puts figures into files that need nothing else: an SVG image of one method, or an HTML page of many.
import type { ListedMethod } from "../dis/listed-methods.ts";
import { arrow, arrowHead } from "./arcs.ts";
import { type Figure, label, MARGIN, MethodFigure } from "./figure.ts";
import { type Content, element, lines, type Markup, render } from "./markup.ts";
import { styleSheet } from "./style.ts";

const LEGEND = [
  ["value", "result, sent to offset:port"],
  ["choice", "the path picks the receiver"],
  ["loop", "sent back, as round a loop"],
  ["value wide", "64 bits"],
  ["duplicate", "duplicate, for send_again"],
  ["outside", "from caller, callee or throw"],
  ["jump", "control flow"],
  ["catch", "range of a handler"],
] as const;
const LEGEND_ROWS = 4;
const LEGEND_COLUMN_WIDTH = 260;
const LEGEND_ROW_HEIGHT = 18;
const SAMPLE_LENGTH = 30;

/** Adds the legend below a figure. */
function withLegend({ width, height, parts }: Figure): Figure {
  const entries = LEGEND.map(([style, meaning], index) => {
    const x = MARGIN + Math.floor(index / LEGEND_ROWS) * LEGEND_COLUMN_WIDTH;
    const y = height + ((index % LEGEND_ROWS) + 0.5) * LEGEND_ROW_HEIGHT;
    const sample = arrow(style, meaning, `M${x} ${y}h${SAMPLE_LENGTH - 6}`, arrowHead(x + SAMPLE_LENGTH, y, -1));
    return [sample, label(x + SAMPLE_LENGTH + 8, y, "muted", meaning)];
  });
  return {
    width: Math.max(width, 2 * (MARGIN + LEGEND_COLUMN_WIDTH)),
    height: height + LEGEND_ROWS * LEGEND_ROW_HEIGHT + MARGIN,
    parts: [...parts, ...entries],
  };
}

function svg(title: string, { width, height, parts }: Figure, style?: Markup): Markup {
  const paper = element("rect", { class: "paper", width, height });
  const frame = { xmlns: "http://www.w3.org/2000/svg", width, height, viewBox: `0 0 ${width} ${height}` };
  return element("svg", frame, lines([element("title", {}, title), [style, paper], ...parts]));
}

export function drawImage(method: ListedMethod): string {
  return `${render(svg(method.title, withLegend(new MethodFigure(method).draw()), styleSheet()))}\n`;
}

export function drawPage(title: string, methods: readonly ListedMethod[]): string {
  const link = (anchor: string, text: string) => element("a", { href: `#${anchor}` }, text);
  const anchorOf = ({ address }: ListedMethod) => `at${address}`;
  const index = methods
    .toSorted((a, b) => Number(a.title > b.title) - Number(a.title < b.title))
    .map((method) => element("li", {}, link(anchorOf(method), method.title)));
  const sections = methods.map((method) =>
    element(
      "section",
      { id: anchorOf(method) },
      svg(method.title, new MethodFigure(method).draw()),
      link("top", "Index"),
    ),
  );
  const head: Content[] = [element("meta", { charset: "utf-8" }), element("title", {}, title), styleSheet()];
  const body = [
    element("h1", {}, title),
    svg("Legend", withLegend({ width: 0, height: 0, parts: [] })),
    element("ul", {}, lines(index)),
    ...sections,
  ];
  const page = element("html", { lang: "en" }, element("head", {}, lines(head)), element("body", {}, lines(body)));
  return `<!DOCTYPE html>\n${render(page)}\n`;
}
