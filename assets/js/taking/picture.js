// The stage as one image. WebGL draws only the land, so the labels and the legend are copied from the page.
import { byId } from "../dom.js";

const PICTURED = ".leader, .peak-label, #caption, #legend";

/**
 * Call it in the task that drew the land: after that, the browser has cleared it.
 * @param {HTMLCanvasElement} canvas Its size decides the sharpness.
 */
export function copyStage(canvas) {
  const stage = byId("landscape");
  const { left, top, width, height } = stage.getBoundingClientRect();
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.resetTransform();
  pen.scale(canvas.width / width, canvas.height / height);
  pen.translate(-left, -top);
  for (const element of [...stage.querySelectorAll(".canvas canvas"), ...stage.querySelectorAll(PICTURED)])
    copy(pen, element);
}

/** @param {number} sharpness Pixels to each of the page's. Both sides come out even, as video needs. */
export function blankPicture(sharpness) {
  const { clientWidth, clientHeight } = byId("landscape");
  const [width, height] = [clientWidth, clientHeight].map((length) => 2 * Math.round((length * sharpness) / 2));
  return Object.assign(document.createElement("canvas"), { width, height });
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Element} element
 */
function copy(pen, element) {
  const [box, style] = [element.getBoundingClientRect(), getComputedStyle(element)];
  if (!box.width) return;
  pen.save();
  pen.globalAlpha *= Number(style.opacity);
  pen.fillStyle = style.backgroundColor;
  pen.beginPath();
  pen.roundRect(box.left, box.top, box.width, box.height, parseFloat(style.borderRadius));
  pen.fill();
  if (style.overflow === "hidden") pen.clip();
  if (element instanceof HTMLCanvasElement) pen.drawImage(element, box.left, box.top, box.width, box.height);
  for (const child of element.childNodes) {
    if (child instanceof Element) copy(pen, child);
    else if (child instanceof Text) write(pen, child, style);
  }
  pen.restore();
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Text} text One line.
 * @param {CSSStyleDeclaration} style
 */
function write(pen, text, style) {
  const range = new Range();
  range.selectNode(text);
  const { left, top, width } = range.getBoundingClientRect();
  pen.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
  const baseline = top + pen.measureText(text.data).fontBoundingBoxAscent;
  const halo = parseFloat(style.webkitTextStrokeWidth);
  Object.assign(pen, {
    fillStyle: style.color,
    strokeStyle: style.webkitTextStrokeColor,
    lineJoin: "round",
    lineWidth: halo,
  });
  if (halo) pen.strokeText(text.data, left, baseline, width);
  pen.fillText(text.data, left, baseline, width);
}
