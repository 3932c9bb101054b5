// Finds text that is cut off or that runs into other text. Both functions run in the page.

/** Before the page loads: has each canvas keep the boxes of the text that is drawn on it. */
export function recordCanvasText() {
  const { fillText, clearRect } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.clearRect = function (...args) {
    this.canvas.texts = [];
    clearRect.apply(this, args);
  };
  CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
    const size = this.measureText(text);
    const [a, b] = [
      { x: x - size.actualBoundingBoxLeft, y: y - size.actualBoundingBoxAscent },
      { x: x + size.actualBoundingBoxRight, y: y + size.actualBoundingBoxDescent },
    ].map((corner) => this.getTransform().transformPoint(corner));
    const box = {
      left: Math.min(a.x, b.x),
      right: Math.max(a.x, b.x),
      top: Math.min(a.y, b.y),
      bottom: Math.max(a.y, b.y),
    };
    if (text.trim() !== "") (this.canvas.texts ??= []).push({ text, ...box });
    fillText.call(this, text, x, y);
  };
}

/** Text may scroll, or end in an ellipsis. */
export function textFaults() {
  const faults = [];
  const isOutside = (box, frame) => box.left < frame.left - 1.5 || box.right > frame.right + 1.5;
  const findOverlaps = (boxes, slack) =>
    boxes.forEach((a, i) => {
      for (const b of boxes.slice(i + 1)) {
        const [across, down] = [
          Math.min(a.right, b.right) - Math.max(a.left, b.left),
          Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top),
        ];
        if ((!a.node || a.node !== b.node) && across > slack && down > 2 * slack)
          faults.push(`"${a.text}" overlaps "${b.text}"`);
      }
    });
  const root = document.querySelector("[role=dialog]") ?? document.body;
  for (const { texts = [], width, height } of root.querySelectorAll("canvas")) {
    findOverlaps(texts, 0.5);
    for (const box of texts)
      if (isOutside(box, { left: 0, right: width }) || box.top < -1 || box.bottom > height + 1)
        faults.push(`"${box.text}" leaves its chart`);
  }
  const [walker, boxes] = [document.createTreeWalker(root, NodeFilter.SHOW_TEXT), []];
  while (walker.nextNode()) {
    const { parentElement: element, data } = walker.currentNode;
    const text = data.trim();
    const isShown = element.checkVisibility({ opacityProperty: true, visibilityProperty: true });
    if (text === "" || !isShown || element.closest(".katex, .notices, option")) continue;
    const range = document.createRange();
    range.selectNodeContents(walker.currentNode);
    for (const { left, right, top, bottom } of range.getClientRects()) {
      const box = { text, left, right, top, bottom, node: walker.currentNode };
      for (let outer = element; outer; outer = outer.parentElement) {
        const { overflowX, textOverflow } = getComputedStyle(outer);
        const isPane = outer.matches(".card, .options-pane, .results-pane");
        if (overflowX === "visible" && !isPane) continue;
        const frame = outer.getBoundingClientRect();
        const isMeant = textOverflow === "ellipsis" || (overflowX === "auto" && !isPane);
        if (isOutside(box, frame) && !isMeant) faults.push(`"${text}" is cut off`);
        Object.assign(box, { left: Math.max(box.left, frame.left), right: Math.min(box.right, frame.right) });
        // What is scrolled out of a pane is still held against its neighbours in that pane.
        if (!isPane)
          Object.assign(box, { top: Math.max(box.top, frame.top), bottom: Math.min(box.bottom, frame.bottom) });
        if (box.right <= box.left) break;
      }
      boxes.push(box);
    }
  }
  findOverlaps(boxes, 2);
  if (document.documentElement.scrollWidth > innerWidth) faults.push("the page scrolls sideways");
  return faults;
}
