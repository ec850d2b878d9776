// The look of drawings. Colours are written out for each theme, since not every SVG renderer knows CSS variables.
import { element, type Markup } from "./markup.ts";

export const CHARACTER_WIDTH = 7.3;

const LIGHT = {
  paper: "#ffffff",
  ink: "#1f2328",
  muted: "#59636e",
  box: "#f6f8fa",
  band: "#e1e7ee",
  border: "#9aa5b1",
  arcs: {
    value: "#0b62c4",
    choice: "#b85c00",
    loop: "#a626a4",
    duplicate: "#0b62c4",
    outside: "#1a7f37",
    jump: "#1f2328",
    catch: "#cf222e",
  },
};

const DARK: typeof LIGHT = {
  paper: "#0d1117",
  ink: "#e6edf3",
  muted: "#9fa9b4",
  box: "#161b22",
  band: "#28303b",
  border: "#566170",
  arcs: {
    value: "#62adff",
    choice: "#f5a742",
    loop: "#e58be3",
    duplicate: "#62adff",
    outside: "#56d364",
    jump: "#e6edf3",
    catch: "#ff7b72",
  },
};

const SHAPES = `
body, text { font: 12px "DejaVu Sans Mono", Menlo, Consolas, monospace }
body { margin: 16px; line-height: 1.6 }
section { overflow-x: auto; margin-top: 24px; content-visibility: auto; contain-intrinsic-size: auto 900px }
section svg { display: block }
.strong { font-weight: bold }
.small { font-size: 9px }
.end { text-anchor: end }
.middle { text-anchor: middle }
.line { fill: none; stroke-width: 1.3 }
.wide .line { stroke-width: 2.8 }
.duplicate .line { stroke-dasharray: 4 3 }
.arc:hover .line { stroke-width: 4 }
`;

function colours({ paper, ink, muted, box, band, border, arcs }: typeof LIGHT): string {
  const ofArcs = Object.entries(arcs).map(
    ([kind, colour]) => `.${kind} .line { stroke: ${colour} } .${kind} .head { fill: ${colour} }\n`,
  );
  return `body { background: ${paper}; color: ${ink} } a { color: ${arcs.value} }
.paper { fill: ${paper} } text { fill: ${ink} } .muted { fill: ${muted} }
.box { fill: ${box}; stroke: ${border} } .band { fill: ${band}; stroke: ${border} } .rule { stroke: ${band} }
${ofArcs.join("")}`;
}

export const styleSheet = (): Markup =>
  element("style", {}, { xml: `${SHAPES}${colours(LIGHT)}@media (prefers-color-scheme: dark) {\n${colours(DARK)}}\n` });
