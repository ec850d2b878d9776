/** The vertices that `start` reaches, each before its successors except along edges that close a cycle. */
export function reversePostorder<Vertex>(start: Vertex, successorsOf: (vertex: Vertex) => readonly Vertex[]): Vertex[] {
  const order: Vertex[] = [];
  const seen = new Set([start]);
  const path = [{ vertex: start, successors: successorsOf(start), next: 0 }];
  for (let top = path.at(-1); top; top = path.at(-1)) {
    if (top.next === top.successors.length) {
      order.push(top.vertex);
      path.pop();
      continue;
    }
    const vertex = top.successors[top.next++];
    if (seen.has(vertex)) continue;
    seen.add(vertex);
    path.push({ vertex, successors: successorsOf(vertex), next: 0 });
  }
  return order.reverse();
}
