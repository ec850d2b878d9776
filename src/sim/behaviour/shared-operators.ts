// Makes the function for an operator and its widths just once, as a program asks for the same few again and again.

export function shared<Op, Apply>(create: (operator: Op, width: number, otherWidth: number) => Apply): typeof create {
  const made = new Map<Op, Map<number, Apply>>();
  return (operator, width, otherWidth) => {
    const byWidths = made.get(operator) ?? new Map<number, Apply>();
    let apply = byWidths.get(128 * width + otherWidth);
    if (!apply) {
      apply = create(operator, width, otherWidth);
      made.set(operator, byWidths.set(128 * width + otherWidth, apply));
    }
    return apply;
  };
}
